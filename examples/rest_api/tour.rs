//! Sends the service a few requests, and prints them with the answers.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream};

/// The method, the path and the body of each.
const REQUESTS: &str = r#"POST /users {"login":"bo","password":"correct horse"}
POST /users {"login":"ann","password":"battery staple"}
POST /users {"id":9,"email":"cy","password":"short","admin":true}
GET /users?sort=login
GET /users?sort=password
PUT /users/1 {"id":1,"login":"bo","email":"bo@example.org"}
PATCH /users/1 {"login":"root"}
POST /products {"name":"Tea","cents":250}
PATCH /products/1 {"cents":275}
PATCH /products/1 [{"op":"test","path":"/cents","value":250}]
PATCH /products/1 [{"op":"add","path":"/tags/-","value":"green"}]
GET /products/1/changes"#;

pub(crate) fn run(address: SocketAddr) -> io::Result<()> {
    for request in REQUESTS.lines() {
        let mut words = request.splitn(3, ' ');
        let [method, path, body] = [(); 3].map(|()| words.next().unwrap_or_default());
        let kind = match method {
            "PATCH" if body.starts_with('[') => "json-patch+json",
            "PATCH" => "merge-patch+json",
            _ => "json",
        };
        let (mut stream, mut answer) = (TcpStream::connect(address)?, String::new());
        let headers = format!(
            "Content-Type: application/{kind}\r\nContent-Length: {}",
            body.len()
        );
        write!(
            stream,
            "{method} {path} HTTP/1.0\r\n{headers}\r\n\r\n{body}"
        )?;
        stream.read_to_string(&mut answer)?;
        let (head, body) = answer.split_once("\r\n\r\n").unwrap_or_default();
        println!(
            "{request}\n  {} {body}",
            head.split(' ').nth(1).unwrap_or_default()
        );
    }
    Ok(())
}
