//! Has the module import from the file that `SNAN_IMPORT_MODULE` names, in place of `snan`.
use std::{env, fs, path::Path};

fn main() {
    println!("cargo:rerun-if-env-changed=SNAN_IMPORT_MODULE");
    if let Ok(module) = env::var("SNAN_IMPORT_MODULE") {
        let file = Path::new(&env::var("OUT_DIR").unwrap()).join("imports.rs");
        fs::write(&file, format!("imports_from!({module:?});")).unwrap();
        println!("cargo:rustc-cfg=snan_imports");
        println!("cargo:rustc-env=SNAN_IMPORTS={}", file.display());
    }
}
