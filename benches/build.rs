//! Writes beans of 20 and 200 properties, which are too long to keep as source.

fn main() -> std::io::Result<()> {
    let mut code = String::new();
    for width in [20, 200] {
        let fields: String = (0..width).map(|n| format!("field_{n:03}: u64, ")).collect();
        code +=
            &format!("#[derive(beans::Bean, Clone, Default)] struct Wide{width} {{ {fields} }}\n");
    }
    let out = std::env::var_os("OUT_DIR").expect("cargo sets it");
    println!("cargo::rerun-if-changed=build.rs");
    std::fs::write(std::path::Path::new(&out).join("wide.rs"), code)
}
