//! `bindings MODULE FOLDER` writes the JavaScript that calls a module, and the module packed as xz.
//!
//! wasm-bindgen's own program must match its library's version exactly. Here one lock file has both.

use lzma_rust2::{CheckType, LzmaOptions, XzOptions, XzWriter};
use std::fs::File;
use std::path::PathBuf;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    let [module, folder] = &arguments[..] else {
        return Err("usage: bindings MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .out_name("arcwise")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;

    // The page's decoder knows no other check.
    let mut options = XzOptions::with_preset(6);
    options.lzma_options.nice_len = LzmaOptions::NICE_LEN_MAX;
    options.set_check_sum_type(CheckType::Crc32);
    let mut packed = XzWriter::new(File::create(folder.join("arcwise.wasm.xz"))?, options)?;
    std::io::copy(&mut File::open(folder.join("arcwise_bg.wasm"))?, &mut packed)?;
    packed.finish()?;
    Ok(())
}
