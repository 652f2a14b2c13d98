use beans::prelude::*;

#[derive(Bean)]
struct Address {
    city: String,
}

#[derive(Bean)]
struct Person {
    address: Address,
    homes: Vec<Address>,
    work: Option<Address>,
}

fn wrong(person: &mut Person) {
    Person::meta().address().ctiy();
    Address::meta().city().get(person);
    Person::meta().address().city().set(person, 7);
    Person::meta().homes().each().city().set(person, "York");
    Person::meta().work().city();
}

fn main() {}
