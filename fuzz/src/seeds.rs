//! Fills `corpus/` with the fixtures of the tests and with documents made from the sample.

use std::error::Error;
use std::fs;
use std::path::Path;

use beans::{Value, joda_json, json};

use crate::shop::SAMPLE;
use crate::{Format, JODA, OTHERS, Shop};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

const FIXTURES: [(Format, &str); 9] = [
    (Format::JodaJson, "joda/spellings.json"),
    (Format::Xml, "joda/spellings.xml"),
    (Format::Binary, "joda/spellings.bin"),
    (Format::JodaJson, "joda/drawing.json"),
    (Format::Xml, "joda/drawing.xml"),
    (Format::Binary, "joda/drawing.bin"),
    (Format::Json, "json/shelf-v1.json"),
    (Format::Json, "json/shelf-v2.json"),
    (Format::Bson, "bson/order.bson"),
];

/// Merge patches for the sample. Each is also a whole document.
const EDITS: [&str; 16] = [
    r#"{"title":"stall","note":"x","maybe":false,"pair":[0,0]}"#,
    r#"{"items":[{"id":3},{"id":1,"count":5,"serial":1,"words":["b","c"]},{"id":9},{"id":9}]}"#,
    r#"{"items":[{"id":1,"serial":1},{"id":2,"serial":2},{"id":3,"serial":3}]}"#,
    r#"{"shapes":[{"Long":2},"Dot",{"Box":{"width":2}},{"Group":[{"Line":[1,3]}]}]}"#,
    r#"{"address":{"city":"York","zip":8},"tags":["a.b","old"]}"#,
    r#"{"prices":{"tea":1e3,"jam":1},"years":{"2024":[2],"7":[]}}"#,
    r#"{"sides":{"Sell":3},"grid":[[[2,false],"y"]],"numbers":[1,2,3.5]}"#,
    r#"{"leaves":["1h30m","2024-02-29T00:00:00.5+01:00","::1"]}"#,
    r#"{"login":{"@version":2,"user":"bo","password":"x","pins":{"1":[2]}}}"#,
    r#"{"login":{"account":"cy","pins":{"1":[]}}}"#,
    r#"{"extra":{"a":[{"b":2},1,1.5],"c":true}}"#,
    r#"{"aisles":{"a":[1,3],"b":[2]},"spots":[[1,null],[2,"y"]]}"#,
    r#"{"outside":{"amount":"1.20","rates":{"1.00":3,"2":1},"link":"a://b/../1","keys":[]}}"#,
    r#"{"outside":{"hour":"01:02:03","offset":"2021-01-02T03:04:05-01:00","delta":"PT12S"}}"#,
    r#"{"outside":{"span":"-P1W2DT3.1S","zoned":"2021-01-02T03:04:05Z[-02:00]","signed":"1h 2m"}}"#,
    r#"{"branch":{"id":1,"branch":{"tags":["x"]}}}"#,
];

const OPERATIONS: [&str; 4] = [
    r#"[{"op":"move","from":"/items/0","path":"/items/-"},{"op":"remove","path":"/name"}]"#,
    r#"[{"op":"copy","from":"/items/1","path":"/shapes/5/Item"}]"#,
    r#"[{"op":"test","path":"/pair","value":[1,2.0]},{"op":"add","path":"/tags/0","value":"x"}]"#,
    r#"[{"op":"copy","from":"/branch","path":"/branch/branch"}]"#,
];

const LAYERS: [&str; 7] = [
    "ttitle = 'stall'\n[[items]]\nid = 1\n[outside]\nday = 2024-02-29\namount = 9.50\u{c}eITEMS_0_COUNT=3\nTAGS=a,b",
    "eLOGIN_USER=bo\nPRICES_GREEN_TEA=1.5\nSIDES__BUY=\nMAYBE=on\nEXTRA_A_0=2\nBRANCH_BRANCH_NOTE=x",
    "sshapes[2].width=2\nshapes.0=dot\nitems[id=2].words=[\"x\"]\naddress={\"city\":\"York\"}",
    "t[store]\ntype = 'Again'\ntimes = 1\u{c}eSTORE_MAX_TIMES=2\u{c}sstore=memory",
    "ttimes = 2\nsteps = [{ t = 'Pair', c = [1, true] }]\u{c}eSTEPS_1_T=keep\nSTEPS_1_C_TYPE=memory",
    "eSTORE_LIMIT_FROM=1\nSTORE_LIMIT_UNTIL=[1,\"a\"]\nA=1\nSHOP_TITLE=x\u{c}j{\"a\":{\"from\":\"x\"}}",
    "j{\"v\":2,\"max_times\":1,\"b\":[{\"from\":1}]}\u{c}sb[0].until.from=2",
];

/// Each target calls this as it starts, before libFuzzer reads the corpus.
pub fn sow() {
    save_all().expect("the seeds can be made and saved");
}

fn save_all() -> Result {
    let sample = SAMPLE.clone();
    let shops = EDITS.map(|edit| json::from_str::<Shop>(edit).expect(edit));
    documents("joda", &JODA, &shops)?;
    documents("readers", &OTHERS, &shops)?;
    paths(&sample)?;
    let documents = EDITS.map(|edit| format!("j{edit}"));
    for layers in documents.iter().map(String::as_str).chain(LAYERS) {
        save("layers", layers)?;
    }
    for requests in crate::clients::seeds() {
        save("clients", requests)?;
    }
    for patch in EDITS.iter().chain(&OPERATIONS) {
        save("json_patches", patch)?;
    }
    for name in ["json/shelf-patch.json", "json/shelf-merge-patch.json"] {
        save("json_patches", fixture(name)?)?;
    }
    for edit in EDITS {
        let (mut edited, shop) = (sample.clone(), json::from_str::<Shop>(edit)?);
        if json::apply_merge_patch(&mut edited, edit).is_ok() {
            save("json_patches", json::make_patch(&sample, &edited)?)?;
            save(
                "patches",
                json::to_vec(&beans::diff(&sample, &edited).to_patch())?,
            )?;
            let (left, right) = (Value::of(&sample), Value::of(&edited));
            save(
                "patches",
                json::to_vec(&beans::diff(&left, &right).to_patch())?,
            )?;
        }
        let other = edit.replace('1', "4").replace('2', "1");
        save("json_patches", [edit, &other].join("\n"))?;
        save(
            "patches",
            [edit, &other, &edit.replace('3', "2")].join("\n"),
        )?;
        let typed = joda_json::to_string(&Value::of(&shop))?;
        save("patches", [typed.replace('1', "2"), typed].join("\n"))?;
    }
    for name in ["patch/depot.json", "patch/yard.json"] {
        save("patches", fixture(name)?)?;
    }
    save("patches", "[1,2,3,4]\n[4,1,5,3]\n[0,1,3,4,2]")?;
    save(
        "patches",
        [
            EDITS[2],
            EDITS[1],
            r#"{"items":[{"id":2,"serial":2},{"id":5}]}"#,
        ]
        .join("\n"),
    )
}

fn documents(target: &str, formats: &[Format], shops: &[Shop]) -> Result {
    for (first, format) in (0..).zip(formats) {
        let save = |document: Vec<u8>| save(target, [vec![first], document].concat());
        for shop in shops.iter().chain([&*SAMPLE]) {
            let written = [format.write(shop), format.write(&Value::of(shop))];
            written.into_iter().flatten().try_for_each(save)?;
        }
        if let Format::Json | Format::Serde | Format::JodaJson = format {
            EDITS
                .iter()
                .try_for_each(|edit| save(edit.as_bytes().into()))?;
        }
        for (_, name) in FIXTURES.iter().filter(|(of, _)| of == format) {
            save(fixture(name)?)?;
        }
    }
    Ok(())
}

fn paths(sample: &Shop) -> Result {
    for depth in 0..5 {
        for (path, part) in beans::select(sample, "[*]".repeat(depth))? {
            save("paths", format!("{path}\n{part}"))?;
            save("paths", path.to_pointer())?;
        }
    }
    save("paths", "items[id=2].words[*]")?;
    save("paths", "prices[\"\\u{7f}\\n\"]\nNaN")
}

fn fixture(name: &str) -> Result<Vec<u8>> {
    Ok(fs::read(
        Path::new(HERE).join("../tests/fixtures").join(name),
    )?)
}

fn save(target: &str, input: impl AsRef<[u8]>) -> Result {
    let folder = Path::new(HERE).join("corpus").join(target);
    fs::create_dir_all(&folder)?;
    let name = format!("seed-{:016x}", beans::hash(&input.as_ref().to_vec()));
    Ok(fs::write(folder.join(name), input)?)
}
