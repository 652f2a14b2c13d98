//! Compiles and runs every Rust block of the README and the manual as a test.

macro_rules! pages {
    ($($name:ident: $file:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../", $file))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    alternatives: "docs/alternatives.md",
    api: "docs/api.md",
    architecture: "docs/architecture.md",
    attributes: "docs/attributes.md",
    builders: "docs/builders.md",
    checks: "docs/checks.md",
    config: "docs/config.md",
    diff: "docs/diff.md",
    from_java: "docs/from-java.md",
    guide: "docs/guide.md",
    integrations: "docs/integrations.md",
    java_types: "docs/java-types.md",
    joda_formats: "docs/joda-formats.md",
    json: "docs/json.md",
    models: "docs/models.md",
    paths: "docs/paths.md",
    performance: "docs/performance.md",
    serde: "docs/serde.md",
    shapes: "docs/shapes.md",
}
