//! The OpenAPI document. The schemas come from the structs.

use beans::{Registry, api};
use serde_json::{Value, json};

/// `resources` has the path and the type name of each.
pub(crate) fn document(
    registry: &Registry,
    resources: &[(&str, &str)],
) -> Result<String, Box<dyn std::error::Error>> {
    let schemas: Value = serde_json::from_str(&api::to_string(&api::components(registry)?)?)?;
    let objects = json!({"type": "array", "items": {"type": "object"}});
    let answers = |status: &str, schema: Value| {
        let problem =
            json!({"schema": {"type": "object", "required": ["title", "status", "errors"]}});
        json!({
            status: {"description": "Done", "content": {"application/json": {"schema": schema}}},
            "404": {"description": "No such id"},
            "415": {"description": "Another media type"},
            "4XX": {"description": "Refused", "content": {"application/problem+json": problem}},
        })
    };
    let mut paths = json!({});
    for (path, name) in resources {
        let schema = |body: &str| json!({"$ref": format!("#/components/schemas/{name}{body}")});
        let body = |body| json!({"required": true, "content": {"application/json": {"schema": schema(body)}}});
        let id = json!([{"name": "id", "in": "path", "required": true, "schema": {"type": "integer", "minimum": 1}}]);
        let sort =
            json!([{"name": "sort", "in": "query", "schema": {"type": "string"}, "example": "id"}]);
        let patches = json!({"required": true, "content": {
            "application/merge-patch+json": {"schema": schema("MergePatch")},
            "application/json-patch+json": {"schema": objects},
        }});
        paths[path] = json!({
            "get": {"parameters": sort, "responses": answers("200", json!({"type": "array", "items": schema("")}))},
            "post": {"requestBody": body("Create"), "responses": answers("201", schema(""))},
        });
        paths[format!("{path}/{{id}}")] = json!({
            "parameters": id,
            "get": {"responses": answers("200", schema(""))},
            "put": {"requestBody": body("Replace"), "responses": answers("200", schema(""))},
            "patch": {"requestBody": patches, "responses": answers("200", schema(""))},
        });
        paths[format!("{path}/{{id}}/changes")] =
            json!({"parameters": id, "get": {"responses": answers("200", objects.clone())}});
    }
    let info = json!({"title": "Shop", "version": "1"});
    Ok(json!({"openapi": "3.1.0", "info": info, "paths": paths, "components": {"schemas": schemas}}).to_string())
}
