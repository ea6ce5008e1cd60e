//! Makes arcwise known to MiniZinc.

use arcwise::flatzinc::LIBRARY;
use serde_json::json;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub fn run(folder: Option<PathBuf>) -> Result<(), String> {
    let is_usual = folder.is_none();
    let folder = folder.or_else(user_folder).ok_or("found no home folder: give --install DIR")?;
    let configuration = write(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut out = io::stdout();
    _ = writeln!(out, "Wrote {}.", configuration.display());
    if !is_usual {
        _ = writeln!(out, "MiniZinc finds it where MZN_SOLVER_PATH names {}.", folder.display());
    }
    _ = writeln!(out, "Solve with: minizinc --solver arcwise model.mzn data.dzn");
    Ok(())
}

/// Where MiniZinc looks for the user's own solvers.
fn user_folder() -> Option<PathBuf> {
    let (variable, name) =
        if cfg!(windows) { ("APPDATA", "MiniZinc") } else { ("HOME", ".minizinc") };
    let home = std::env::var_os(variable).filter(|home| !home.is_empty())?;
    Some(Path::new(&home).join(name).join("solvers"))
}

/// Returns the path of the configuration.
fn write(folder: &Path) -> io::Result<PathBuf> {
    const LIBRARY_FOLDER: &str = "arcwise-library";
    let program = std::env::current_exe()?;
    let program =
        program.to_str().ok_or_else(|| io::Error::other("this program's path is not UTF-8"))?;
    fs::create_dir_all(folder.join(LIBRARY_FOLDER))?;
    for (name, text) in LIBRARY {
        fs::write(folder.join(LIBRARY_FOLDER).join(name), text)?;
    }
    let configuration = json!({
        "id": "org.arcwise.arcwise",
        "name": "arcwise",
        "description": "Constraint propagation with clause learning",
        "version": env!("CARGO_PKG_VERSION"),
        "executable": program,
        "mznlib": format!("./{LIBRARY_FOLDER}"),
        "tags": ["cp", "lcg", "int"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-s", "-t", "-p", "-r"],
        "supportsFzn": true,
        "needsSolns2Out": true,
    });
    let path = folder.join("arcwise.msc");
    fs::write(&path, format!("{configuration:#}\n"))?;
    Ok(path)
}
