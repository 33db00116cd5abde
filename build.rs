//! The theme is compiled into the binary, so a change to it must rebuild the crate.

fn main() {
    println!("cargo::rerun-if-changed=theme");
    println!("cargo::rerun-if-changed=static");
}
