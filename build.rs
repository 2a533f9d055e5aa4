// include_dir! cannot tell Cargo about the folders that it reads.
fn main() {
    println!("cargo::rerun-if-changed=scenarios");
    println!("cargo::rerun-if-changed=templates");
}
