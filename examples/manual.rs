//! Compiles and runs every Rust block of the README and the manual as a test.

macro_rules! pages {
    ($($name:ident: $file:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../", $file))]
        mod $name {}
    )*};
}

// The page on MongoDB needs a server, so `tests/mongodb` runs it.
pages! {
    readme: "README.md",
    architecture: "docs/architecture.md",
    guide_alternatives: "docs/guide/alternatives.md",
    guide_audit_and_undo: "docs/guide/audit-and-undo.md",
    guide_configuration: "docs/guide/configuration.md",
    guide_http_api: "docs/guide/http-api.md",
    guide_java: "docs/guide/java.md",
    guide_operations: "docs/guide/operations.md",
    guide_serde: "docs/guide/serde.md",
    guide_stored_types: "docs/guide/stored-types.md",
    guide_templates: "docs/guide/templates.md",
    guide_tutorial: "docs/guide/tutorial.md",
    guide_upgrading: "docs/guide/upgrading.md",
    reference_api: "docs/reference/api.md",
    reference_attributes: "docs/reference/attributes.md",
    reference_bson: "docs/reference/bson.md",
    reference_builders: "docs/reference/builders.md",
    reference_checks: "docs/reference/checks.md",
    reference_config: "docs/reference/config.md",
    reference_diff: "docs/reference/diff.md",
    reference_errors: "docs/reference/errors.md",
    reference_from_java: "docs/reference/from-java.md",
    reference_java_types: "docs/reference/java-types.md",
    reference_joda: "docs/reference/joda.md",
    reference_json: "docs/reference/json.md",
    reference_limits: "docs/reference/limits.md",
    reference_merge: "docs/reference/merge.md",
    reference_models: "docs/reference/models.md",
    reference_patches: "docs/reference/patches.md",
    reference_paths: "docs/reference/paths.md",
    reference_performance: "docs/reference/performance.md",
    reference_postcard: "docs/reference/postcard.md",
    reference_schema: "docs/reference/schema.md",
    reference_serde_bridge: "docs/reference/serde-bridge.md",
    reference_serde: "docs/reference/serde.md",
    reference_shapes: "docs/reference/shapes.md",
    reference_versions: "docs/reference/versions.md",
    formats_bson: "docs/formats/bson.md",
    formats_joda: "docs/formats/joda.md",
    formats_json: "docs/formats/json.md",
    formats_patch: "docs/formats/patch.md",
    formats_postcard: "docs/formats/postcard.md",
}
