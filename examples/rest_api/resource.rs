//! The routes of any resource, kept in memory.

use std::collections::HashMap;
use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use beans::{Bean, LogEntry, api};
use tokio::sync::Mutex;

pub(crate) trait Resource: Bean + Clone + Send {}
impl<T: Bean + Clone + Send> Resource for T {}

/// Each value and its changes. Its id is its place, from 1.
type Store<T> = State<Arc<Mutex<Vec<(T, Vec<LogEntry>)>>>>;
type Answer = Result<Response, Refusal>;

pub(crate) fn routes<T: Resource>() -> Router {
    Router::new()
        .route("/", get(list::<T>).post(create::<T>))
        .route("/{id}", get(show::<T>).put(replace::<T>).patch(patch::<T>))
        .route("/{id}/changes", get(changes::<T>))
        .with_state(Arc::default())
}

async fn create<T: Resource>(store: Store<T>, body: Bytes) -> Answer {
    let mut rows = store.lock().await;
    let value: T = api::create(body, |new| new.set("id", rows.len() + 1))?;
    let shown = api::to_string(&value)?;
    rows.push((value, Vec::new()));
    Ok((StatusCode::CREATED, json(shown)).into_response())
}

async fn list<T: Resource>(store: Store<T>, query: Query<HashMap<String, String>>) -> Answer {
    let by = api::path::<T>(query.get("sort").map_or("id", String::as_str))?;
    let mut values: Vec<T> = store.lock().await.iter().map(|row| row.0.clone()).collect();
    values.sort_by_cached_key(|value| beans::get(value, &by).ok().map(|key| key.to_value()));
    Ok(json(api::to_string(&values)?))
}

async fn show<T: Resource>(store: Store<T>, id: Path<String>) -> Answer {
    Ok(json(api::to_string(
        &find(&mut store.lock().await, &id)?.0,
    )?))
}

async fn changes<T: Resource>(store: Store<T>, id: Path<String>) -> Answer {
    Ok(json(api::to_string(
        &find(&mut store.lock().await, &id)?.1,
    )?))
}

async fn replace<T: Resource>(store: Store<T>, id: Path<String>, body: Bytes) -> Answer {
    change(store, &id, |value| api::replace(value, body)).await
}

async fn patch<T: Resource>(
    store: Store<T>,
    id: Path<String>,
    headers: HeaderMap,
    body: Bytes,
) -> Answer {
    let media_type = headers
        .get(CONTENT_TYPE)
        .and_then(|value| value.to_str().ok());
    let apply = match media_type.and_then(|value| value.split(';').next()) {
        Some("application/merge-patch+json") => api::merge_patch,
        Some("application/json-patch+json") => api::patch,
        _ => return Err(Refusal::Status(StatusCode::UNSUPPORTED_MEDIA_TYPE)),
    };
    change(store, &id, |value| apply(value, body)).await
}

async fn change<T: Resource>(
    store: Store<T>,
    id: &str,
    edit: impl FnOnce(&mut T) -> beans::Result<()>,
) -> Answer {
    let mut rows = store.lock().await;
    let (value, log) = find(&mut rows, id)?;
    let before = value.clone();
    edit(value)?;
    // Even a masked entry would tell whether a new password is the old one.
    let is_open = |entry: &LogEntry| api::path::<T>(&entry.path().to_string()).is_ok();
    log.extend(
        beans::diff(&before, value)
            .to_log()
            .into_iter()
            .filter(is_open),
    );
    Ok(json(api::to_string(&*value)?))
}

fn find<'a, R>(rows: &'a mut [R], id: &str) -> Result<&'a mut R, Refusal> {
    let place = id.parse::<usize>().ok().and_then(|id| id.checked_sub(1));
    place
        .and_then(|place| rows.get_mut(place))
        .ok_or(Refusal::Status(StatusCode::NOT_FOUND))
}

pub(crate) fn json(body: String) -> Response {
    ([(CONTENT_TYPE, "application/json")], body).into_response()
}

enum Refusal {
    Problem(api::Problem),
    Status(StatusCode),
}

impl From<beans::Error> for Refusal {
    fn from(error: beans::Error) -> Self {
        Self::Problem(error.into())
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        match self {
            Self::Problem(problem) => Response::<String>::from(problem).into_response(),
            Self::Status(status) => status.into_response(),
        }
    }
}
