use beans::{Bean, json};

#[derive(Bean)]
struct Account {
    #[bean(length = 1..=80)]
    name: String,
    #[bean(range = 18..=120)]
    age: u8,
    nickname: Option<String>,
    tags: Vec<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let mut account: Account = json::from_str(&arguments[1])?;
    json::apply_merge_patch(&mut account, &arguments[2])?;
    println!("{}", json::to_string(&account)?);
    Ok(())
}
