use std::collections::BTreeMap;

use proptest::prelude::*;

use super::number::readings;
use super::{Notes, Table, read_all, statements};
use crate::result::{Error, ErrorKind, Note};

fn read(source: &str, files: &[(&str, &[u8])]) -> Result<(Table, Vec<Note>), Error> {
    let files: BTreeMap<_, _> = files.iter().map(|(name, bytes)| (name.to_string(), bytes.to_vec())).collect();
    let mut notes = Notes::default();
    let mut tables = read_all(source, &files, &mut notes).map_err(|fault| fault.located(source))?;
    Ok((tables.remove(0), notes.located(source)))
}

fn typed(cells: &str) -> Result<(Table, Vec<Note>), Error> {
    read(&format!("table t\n{cells}\nend"), &[])
}

#[test]
fn every_way_to_save_a_table_gives_the_same_one() {
    for cells in [
        "food, price, kcal\noats, 0.4, 1380\nred tuna, 3.1, 130",
        "food,price,kcal\r\noats,0.4,1380\r\nred tuna,3.1,130\r",
        "food;price;kcal\noats;0,4;1.380\nred tuna;3,1;130",
        "food\tprice\tkcal\noats\t$0.40\t1,380\nred tuna\t$3.10\t130",
        "food,\tprice,\tkcal\noats,\t0.4,\t1380\nred tuna,\t3.1,\t130",
        "\"food\",\"price\",\"kcal\"\n\"oats\",\"0,40 €\",\"1\u{a0}380\"\n\"red\ntuna\", \"3,10 €\" ,\"130\"",
        "sep=;\nfood;price;kcal\noats;40%;1'380\nred tuna;310 %;1.3E+2",
        "Foods;;\n;;\nfood;price;kcal;\noats;0,4;1380;\n;;\nred tuna;3,1;130;\n;;",
        "Foods, priced, by us\n\nfood,price,kcal\noats,.4,1380.\nred tuna,3.1,130\n\nSource: the shop",
        "Foods, 2024\nfood,price,kcal\n,EUR,per kg\noats,0.4,1380\nred tuna,3.1,130\nTotal,3.5,1510",
        "| food | price | kcal |\n|---|--:|---|\n| oats | 0.4 | 1380 |\n| red tuna | 3.1 | 130 |",
        "food        price  kcal\noats          0.4  1380\n\"red tuna\"    3.1   130",
        "```csv\n,price,food,kcal\n0,0.4,oats,1380\n1,3.1,red tuna,130\n```",
        "price\tkcal\noats\t0.4\t1380\nred tuna\t3.1\t130",
        ",food,price,kind,kcal\n,oats,0.4,grain,1380\n,food,price,kind,kcal\n,red tuna,3.1,fish,130",
        "# what we eat\nfood, price, kcal\noats, 0.4, 1380  # cheap, too\n# ham, 2, 9\nred tuna, 3.1, 130",
    ] {
        let (table, _) = typed(cells).unwrap_or_else(|error| panic!("{cells:?}: {error}"));
        assert_eq!(table.values, [0.4, 1380.0, 3.1, 130.0], "{cells:?}");
        assert_eq!(table.columns, ["price", "kcal"], "{cells:?}");
        assert_eq!(table.labels.unwrap(), ["oats", "red tuna"], "{cells:?}");
    }
}

#[test]
fn numbers_are_read_in_any_spelling() {
    let cells = [
        ("-4,96%", -0.0496),
        ("(1,234.50)", -1234.5),
        ("−€1.234,5", -1234.5),
        ("$ -3", -3.0),
        ("12.5-", -12.5),
        ("1,23,456.7", 123456.7),
        ("CHF 1’200.25", 1200.25),
        ("0,125", 0.125),
        ("1,5e-3", 0.0015),
        ("２５‰", 0.025),
        ("=\"7\"", 7.0),
    ];
    for (cell, value) in cells {
        let found = readings(cell);
        assert!([found.point, found.comma].iter().flatten().all(|&read| read == value), "{cell}: {found:?}");
        assert!(found.point.or(found.comma).is_some(), "{cell}");
    }
    for cell in ["01.02.2024", "2024-01", "1/2", "12 kg", "1.2.3", "1,23,4", "1e999", "--1", "5%$", "inf", "1 2", "<5"]
    {
        assert_eq!(readings(cell), Default::default(), "{cell}");
    }
}

#[test]
fn a_cell_with_two_readings_is_never_guessed_silently() {
    for (cells, value) in [("a;b\nx;1,234", 1.234), ("a,b\nx,\"1,234\"", 1234.0), ("a\tb\nx\t1.234", 1.234)] {
        let (table, notes) = typed(cells).unwrap();
        assert_eq!(table.values, [value]);
        assert!(notes[0].message.contains(&format!("is read as {value}")), "{notes:?}");
    }
    for cells in ["a;b\nx;1.234", "a\tb\nx\t1,234", "a\tb\nx\t1.234\ny\t950", "a;b\nx;1,234\ny;0.5\nz;0,5"] {
        let message = typed(cells).unwrap_err().message;
        assert!(message.contains("column “b”") && message.contains("1234") && message.contains("may be"), "{message}");
    }
    assert_eq!(typed("x\n1,5\n2,25").unwrap().0.values, [1.5, 2.25]);
    assert_eq!(typed("x,y\n1,5\n2,25").unwrap().0.values, [1.0, 5.0, 2.0, 25.0]);
}

#[test]
fn headers_and_labels_may_be_numbers_or_absent() {
    let shape = |cells| typed(cells).map(|(table, _)| (table.columns.join(" "), table.labels.map(|all| all.join(" "))));
    let labelled = |columns: &str, labels: &str| Ok((columns.into(), Some(labels.into())));
    assert_eq!(shape("town,2023,2024\nA,1,2\nB,3,4"), labelled("2023 2024", "A B"));
    assert_eq!(shape("Date,7203,6758\n2024-01-31,1,2"), labelled("7203 6758", "2024-01-31"));
    assert_eq!(shape("Year,a\n2023,1\n2024,2"), labelled("a", "2023 2024"));
    assert_eq!(shape(",a\n0,1.5\n1,2.5"), labelled("a", "0 1"));
    assert_eq!(shape("A,5,7\nA,3,4"), labelled("1 2", "A A (2)"));
    assert_eq!(shape("# u v\n1.5 2\n3 4"), Ok(("u v".into(), None)));
    assert_eq!(shape("1, 2\n3, 4"), Ok(("1 2".into(), None)));
}

#[test]
fn a_fault_is_named_and_placed() {
    let faults = [
        ("f, p, q\na, 1, 2\nb, , 3", "row 2 (“b”), column “p”, the cell is empty", (4, 4)),
        ("f, p, q\na, 1, 2\nb, 3", "column “q”, the cell is empty", (4, 5)),
        ("f, p, q\na, 1, 2\nb", "column “p”, the cell is empty", (4, 2)),
        ("f, p, q\na, n/a, n/a\nb, 1, 2", "“n/a” stands for a missing number", (3, 4)),
        ("p, q\n1.2x, 2\n3, 4", "row 1, column “p”, “1.2x” is not a number", (3, 1)),
        ("f, p\na, 12 g\nb, 13 g\nc, 1", "“12 g” is not a number", (3, 4)),
        ("f,p,q\na,0,4,13\nb,3,1,28", "4 cells", (3, 1)),
        ("f,p,p\na,1,2", "Two columns", (2, 5)),
        ("f,,q\na,1,2", "Column 2 has no name", (2, 3)),
        ("f,p\n\"a,1\nb,2", "never closed", (3, 1)),
        ("f,p\na,1\nb,2\nMean,1.5", "sum up", (5, 1)),
        ("f,p\na,1\nb,2\n,3", "label", (5, 1)),
        ("1,5\n2,5", "one number or several", (2, 1)),
        ("plant,1,2\nA,5,6", "header or data", (2, 1)),
        ("a, b", "no numbers", (2, 1)),
    ];
    for (cells, cause, place) in faults {
        let error = typed(cells).err().unwrap_or_else(|| panic!("{cells:?} is read"));
        assert!(error.message.contains(cause) && error.kind == ErrorKind::Syntax, "{cells:?}: {error}");
        assert_eq!(error.line.zip(error.column), Some(place), "{cells:?}: {error}");
    }
}

#[test]
fn a_file_is_read_in_its_encoding_and_within_the_limit() {
    let source = "# Data\nTable t from “a b.csv”  # monthly";
    let (table, _) = read(source, &[("a b.csv", b"m;H\xe4user\r\nJan 24;1,5\x80\r\n")]).unwrap();
    assert_eq!((table.column("häuser"), &table.values[..]), (Some(0), &[1.5][..]));
    let refusal = |bytes: &[u8]| read(source, &[("a b.csv", bytes)]).unwrap_err();
    assert!(refusal(b"m,p\na,1\nb,x").to_string().starts_with("line 2, column 15: Line 3 of “a b.csv”: In row 2"));
    assert!(refusal(b"PK\x03\x04\x14\0\x06\0\x08abc").message.contains("as CSV"));
    assert_eq!(refusal(&vec![b'1'; 100 << 20]).kind, ErrorKind::Limit);
    assert!(read(source, &[]).unwrap_err().message.contains("“a b.csv” is missing"));
}

#[test]
fn a_column_is_found_by_a_name_that_can_be_typed() {
    let (table, _) = typed("f,Unit price ($),fat (g),fat (%)\na,1,2,3").unwrap();
    assert_eq!(["unit_price", "fat_g", "fat", "f"].map(|name| table.column(name)), [Some(0), Some(1), Some(2), None]);
}

#[test]
fn table_is_still_a_name() {
    assert!(statements("maximize\n  table price\n0 <= table, price <= 1\ntable + chair <= 4").is_empty());
    assert!(read("table t\na, b\n1, 2\nmin x", &[]).unwrap_err().message.contains("no end"));
    assert!(read("table t from data.csv", &[]).unwrap_err().message.contains("quotation marks"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_cells_give_a_full_table_or_a_placed_error(cells in "([,;\t\n\n\"#|%. -]|[0-9]{1,3}|é|ab|total|\r\n){0,30}") {
        match typed(&cells) {
            Ok((table, _)) => {
                prop_assert!(table.rows() > 0 && table.values.len() == table.rows() * table.columns.len());
                prop_assert!(table.labels.as_ref().is_none_or(|labels| labels.len() == table.rows()));
            }
            Err(error) => prop_assert!(error.line.is_some()),
        }
    }
}

#[test]
fn totals_are_left_out_wherever_they_stand() {
    for rows in [
        "a, 1\nb, 2\nTotal cost, 3",
        "a, 1\nb, 2\n**Total**, 3",
        "Σ, 3\na, 1\nb, 2",
        "a, 1\nb, 2\nSubtotal, 3\nGrand total, 3",
    ] {
        assert_eq!(typed(&format!("name, p\n{rows}")).unwrap().0.values, [1.0, 2.0], "{rows:?}");
    }
    for rows in [
        "Good, 0.3, 3\nAverage, 0.3, 2.5\nBad, 0.4, 2",
        "Shell, 1, 5\nTotal, 1, 6\nBP, 1, 7",
        "Rice, 1, 5\nSoup, 2, 6\nDim sum, 3, 7",
        "n, 1, 5\nμ, 2, 6\nσ, 4, 7",
    ] {
        assert_eq!(typed(&format!("name, p, q\n{rows}")).unwrap().0.values.len(), 6, "{rows:?}");
    }
    assert_eq!(typed("period, work\n10, 1\n20, 2").unwrap().0.columns, ["period", "work"]);
}

#[test]
fn counters_short_rules_and_whole_prices_are_no_data_and_no_signs() {
    for cells in ["Period, p\n1, 5\n2, 7", "|name|p|\n|:-:|-|\n|a|5|\n|b|7|", "name; p\na; 5.-\nb; 7,– €"] {
        assert_eq!(typed(cells).unwrap().0.values, [5.0, 7.0], "{cells:?}");
    }
}
