//! Runs what the README and the manual show.
//!
//! A block marked `puzzle` must load, and one marked `puzzle NAME` is also saved under that name, as
//! is one marked `rules NAME`.
//! In a block marked `console`, each `$` line is run, and must print the lines below it; `...`
//! stands for any lines.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => {
            actual.first().is_some_and(|first| first.trim_end() == *line)
                && matches(rest, &actual[1..])
        }
    }
}

/// Returns the number of blocks checked.
fn check_page(page: &Path) -> usize {
    let (folder, root) = (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")));
    std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_arcwise")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let (text, mut checked) = (std::fs::read_to_string(page).unwrap(), 0);
    for (mark, body) in
        text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
    {
        if let Some(name) = mark.strip_prefix("puzzle") {
            body.parse::<arcwise::Puzzle>().unwrap_or_else(|error| panic!("{page:?}: {error}"));
            name.strip_prefix(' ')
                .into_iter()
                .for_each(|name| std::fs::write(folder.path().join(name), body).unwrap());
            checked += 1;
        }
        if let Some(name) = mark.strip_prefix("rules ") {
            std::fs::write(folder.path().join(name), body).unwrap();
        }
        for transcript in format!("\n{body}").split("\n$ ").skip(1).filter(|_| mark == "console") {
            let lines: Vec<&str> = transcript.lines().collect();
            let script =
                format!("({}) 2>&1", lines[0].replace("cargo run --release --", "arcwise"));
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &path)
                .current_dir(folder.path())
                .output()
                .unwrap();
            let printed = String::from_utf8(output.stdout).unwrap();
            assert!(
                matches(&lines[1..], &printed.lines().collect::<Vec<_>>()),
                "{page:?}: {} printed:\n{printed}",
                lines[0]
            );
            checked += 1;
        }
    }
    checked
}

#[test]
fn the_manual_shows_what_the_program_does() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let checked: usize = pages
        .filter(|page| page.extension().is_some_and(|end| end == "md"))
        .map(|page| check_page(&page))
        .sum();
    assert!(checked > 20 && check_page(&root.join("README.md")) > 2);
}
