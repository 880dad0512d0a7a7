//! Files as people save them.

mod support;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use support::{margay, saved, text};

const HOLE: &str = "import leon.lang._, leon.lang.synthesis._, leon.collection._
// Größe: naïve
object Test {
\tdef first(xs: List[BigInt], café: BigInt): BigInt = {
\t\t???[BigInt]
\t} ensuring { r => if (xs.isEmpty) r == café else xs.contains(r) }
}
";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|own| u8::try_from(own).unwrap()).collect()
}

type Save = fn(&str) -> Vec<u8>;

const WAYS: [(&str, Save); 11] = [
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("a mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16 from Windows", |text| {
        utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)
    }),
    ("UTF-16, big-endian", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16 without a mark", |text| utf16(text, u16::to_le_bytes)),
    ("Latin-1", latin1),
    ("Latin-1 in a comment", |text| [latin1("// Müller\n"), text.into()].concat()),
    ("no last newline", |text| text.trim_end().into()),
    ("combining accents", |text| text.replace('é', "e\u{301}").into()),
    ("arrows and other scripts", |text| text.replace("r => if", "r ⇒ if").replace("café", "значение").into()),
];

#[test]
fn each_gives_the_result_of_a_clean_file_and_is_written_back_as_it_was_saved() {
    let broken = HOLE.replace("???[BigInt]", "if (xs.nonEmpty) café\n\t\telse xs.head");

    for (command, before) in [("synth", HOLE), ("repair", &broken)] {
        let folder = tempfile::tempdir().unwrap();
        let clean = saved(&folder, "Clean.scala", before);
        assert_eq!(margay(&[command, &clean, "--write"]).code, 0);
        let after = fs::read_to_string(&clean).unwrap();
        assert_ne!(after, before);

        for (way, save) in WAYS {
            let path = saved(&folder, "my prögram.scala", save(before));
            let copy = format!("{path}.out");
            let run = margay(&[command, &path, "--write", "--output", &copy]);
            assert_eq!(run.code, 0, "{way}: {}", run.stderr);
            assert_eq!(
                [fs::read(&path).unwrap(), fs::read(&copy).unwrap()],
                [save(&after), save(&after)],
                "{way}"
            );
        }
    }
}

#[test]
fn a_link_stays_a_link_and_its_target_keeps_its_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (saved(&folder, "A.scala", HOLE), folder.path().join("Link.scala"));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o751)).unwrap();
    std::os::unix::fs::symlink("A.scala", &link).unwrap();

    assert_eq!(margay(&["synth", link.to_str().unwrap(), "--write"]).code, 0);
    assert!(link.is_symlink() && !fs::read_to_string(&target).unwrap().contains("???"));
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o751);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn what_is_no_text_is_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let message = |bytes: &[u8]| {
        let run = margay(&["check", &saved(&folder, "A.scala", bytes), "--json"]);
        assert_eq!(run.code, 2);
        text(&run.json()["diagnostics"][0]["message"])
    };

    assert!(message(b"\x7fELF\x02\0\0").contains("is not text"));
    assert!(message(&utf16("\u{feff}object A", u16::to_le_bytes)[..7]).contains("half a character"));
    assert!(message(b"object \x1b[1mA").contains("U+001B"));
}
