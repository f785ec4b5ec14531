//! Fills the sample purchase order, changes a quantity, and saves a PDF.
//!
//! Run it from the repository's root with `cargo run --example fill [OUT]`.

use xfacalc::{Data, Options, Template};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A template is loaded once, and fills any number of records on any number of threads.
    let template = Template::open("forms/purchase-order.xdp")?;

    let record = std::fs::read_to_string("forms/purchase-order.json")?;
    let mut form = template.fill(Data::from_json(&record)?, &Options::default())?;
    println!("total: {}", form.get("Total")?);

    // Only what depends on the quantity runs again.
    form.set("Row[0].Quantity", 5)?;
    println!("total with five desks: {}", form.get("Total")?);

    for problem in form.validate().problems {
        println!("{} at {}: {}", problem.severity, problem.path, problem.message);
    }

    let filled = std::env::args().nth(1).unwrap_or_else(|| "filled.pdf".into());
    form.save(&filled)?;
    println!("saved {filled}");
    Ok(())
}
