//! Files as editors save them, and what `--write` keeps of that.

use std::fs;

use insta::assert_snapshot;

use crate::support::Test;

const GAME: &str = "// Un café, 3 €\narena {\n\tplayer0 café color 1 -> café, thé;\n\
    \tplayer1 thé color 2 -> café; // fini\n}\nobjective main: parity;";

type Encode = fn(&str) -> Vec<u8>;

const ENCODINGS: [(&str, Encode); 7] = [
    ("UTF-8", |text| text.into()),
    ("UTF-8 with a BOM", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ("UTF-16BE", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    ("UTF-16LE with a BOM", |text| ENCODINGS[2].1(&format!("\u{feff}{text}"))),
    ("UTF-16BE with a BOM", |text| ENCODINGS[3].1(&format!("\u{feff}{text}"))),
    ("Windows-1252", |text| encoding_rs::WINDOWS_1252.encode(text).0.into()),
];

#[test]
fn each_encoding_and_line_end_is_read_and_kept() {
    let annotated = Test::new("solve -").stdin(GAME).run().stdout;
    let json = Test::new("solve - --format json").stdin(GAME).run().stdout;
    assert!(annotated.contains("plays thé") && json.contains("café"));
    for (name, encode) in ENCODINGS {
        for line_end in ["\n", "\r\n", "\r"] {
            let save = |text: &str| encode(&text.replace('\n', line_end));
            let run = Test::new("solve test.game --format json").game(save(GAME)).run();
            assert_eq!(run.stdout, json, "{name} {line_end:?}");
            assert_eq!(run.stderr.is_empty(), name != "Windows-1252", "{name} {line_end:?}");
            assert_eq!(run.then("solve test.game").run().stdout_bytes, save(&annotated));
            run.then("solve test.game --write").run();
            assert_eq!(run.read("test.game"), save(&annotated), "{name} {line_end:?}");
        }
    }
}

#[test]
fn errors_have_the_same_place_in_each() {
    for (name, encode) in ENCODINGS {
        for line_end in ["\n", "\r\n", "\r"] {
            let game = encode(&GAME.replace("-> café;", "-> cafe;").replace('\n', line_end));
            let run = Test::new("check -").stdin(game).exit(2).run();
            assert!(run.stderr.contains("<stdin>:4:25") && !run.stderr.contains('\r'), "{name}");
        }
    }
}

#[test]
fn a_pgsolver_file_may_come_in_each() {
    for (name, encode) in ENCODINGS {
        let run = Test::new("solve - --format json")
            .stdin(encode("parity 1;\r\n0 1 0 0 \"é\";\r\n"))
            .run();
        assert_eq!(run.json()["objectives"][0]["winner"], "player1", "{name}");
    }
}

#[test]
fn windows_1252_gets_a_warning() {
    assert_snapshot!(Test::new("check -").stdin(ENCODINGS[6].1(GAME)).transcript());
}

#[test]
fn stray_bytes_in_utf8_are_read_but_never_rewritten() {
    let mixed = [GAME.as_bytes(), b"\nexpect main: player0 wins from caf\xe9;"].concat();
    let run = Test::new("check test.game").game(&mixed).run();
    run.stdout_has("1 expectation holds").stderr_has("W0702").stderr_has("test.game:7:35");
    assert_eq!(run.then("solve test.game --write").exit(2).run().read("test.game"), mixed);
}

#[test]
fn damaged_text_is_refused_with_its_place() {
    let refused = |bytes: Vec<u8>| Test::new("check -").stdin(bytes).exit(2).transcript();
    let cut_short = [ENCODINGS[4].1(GAME), vec![b'x']].concat();
    let utf32 =
        format!("\u{feff}{GAME}").chars().flat_map(|it| u32::from(it).to_le_bytes()).collect();
    let picture = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01".to_vec();
    assert_snapshot!(String::from_iter([cut_short, utf32, picture].map(refused)));
}

#[test]
fn a_file_with_an_error_is_not_written() {
    let broken = GAME.replace("-> café;", "-> ; //> old");
    assert_eq!(
        Test::new("solve test.game --write").game(&broken).exit(2).run().read("test.game"),
        broken.as_bytes()
    );
}

#[test]
fn a_compressed_file_is_not_replaced_by_plain_text() {
    use std::io::Write;
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(GAME.as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    let run = Test::new("solve test.game").game(&packed).run();
    run.stdout_has("plays thé")
        .then("solve test.game --write")
        .exit(2)
        .run()
        .stderr_has("compressed");
    assert_eq!(run.read("test.game"), packed);
}

#[cfg(unix)]
#[test]
fn writing_keeps_permissions_and_links_and_leaves_nothing_behind() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let test = Test::new("solve link.game --write").game(GAME);
    symlink("test.game", test.path("link.game")).unwrap();
    fs::set_permissions(test.path("test.game"), fs::Permissions::from_mode(0o640)).unwrap();
    let run = test.run();
    assert!(run.path("link.game").is_symlink());
    assert!(run.read("test.game").len() > GAME.len());
    assert_eq!(fs::metadata(run.path("test.game")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(run.path("")).unwrap().count(), 2);
    run.then("solve test.game -o link.game").exit(2).run().stderr_has("E0704");
}

#[test]
fn a_read_only_file_is_left_alone() {
    let test = Test::new("solve test.game --write").game(GAME).exit(2);
    let mut permissions = fs::metadata(test.path("test.game")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(test.path("test.game"), permissions).unwrap();
    assert_eq!(test.run().stderr_has("read-only").read("test.game"), GAME.as_bytes());
}
