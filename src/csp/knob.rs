pub(crate) fn knob(name: &'static str, default: u64) -> u64 {
    thread_local!(static ALL: Vec<(String, u64)> = std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_string(), v.parse().ok()?))).collect());
    ALL.with(|all| all.iter().find(|entry| entry.0 == name).map_or(default, |entry| entry.1))
}
