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
    alternatives: "docs/guide/alternatives.md",
    api: "docs/reference/api.md",
    architecture: "docs/architecture.md",
    attributes: "docs/reference/attributes.md",
    builders: "docs/reference/builders.md",
    checks: "docs/reference/checks.md",
    config: "docs/reference/config.md",
    diff: "docs/reference/diff.md",
    from_java: "docs/reference/from-java.md",
    guide: "docs/guide/README.md",
    integrations: "docs/reference/integrations.md",
    java_types: "docs/reference/java-types.md",
    joda_formats: "docs/formats/joda.md",
    json: "docs/reference/json.md",
    models: "docs/reference/models.md",
    paths: "docs/reference/paths.md",
    performance: "docs/reference/performance.md",
    serde: "docs/reference/serde.md",
    shapes: "docs/reference/shapes.md",
}
