use garde::Validate;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Validate)]
#[garde(allow_unvalidated)]
struct Account {
    #[garde(length(chars, min = 1, max = 80))]
    name: String,
    #[garde(range(min = 18, max = 120))]
    age: u8,
    nickname: Option<String>,
    tags: Vec<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let account: Account = serde_json::from_str(&arguments[1])?;
    account.validate()?;
    let mut document = serde_json::to_value(&account)?;
    json_patch::merge(&mut document, &serde_json::from_str(&arguments[2])?);
    let account: Account = serde_json::from_value(document)?;
    account.validate()?;
    println!("{}", serde_json::to_string(&account)?);
    Ok(())
}
