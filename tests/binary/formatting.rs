//! What `fmt` keeps of a file, and which files it refuses.

use std::{
    fs::{self, File, Permissions},
    os::unix::{
        fs::{MetadataExt, PermissionsExt, chown, symlink},
        process::CommandExt,
    },
    process::Command,
    time::SystemTime,
};

use crate::shell::{FinishedCommand, Folder};

const UGLY: &str = "let   a=1 in a";
const NEAT: &str = "let a = 1 in\na\n";

/// The id of the user and of the group `nobody`.
const NOBODY: u32 = 65534;

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

fn is_superuser(folder: &Folder) -> bool {
    fs::metadata(folder.path(".")).unwrap().uid() == 0
}

/// Formats a file as a user whom permissions bind. A superuser hands the file
/// over to `nobody` for that, with a copy of the binary that it can reach.
fn format_as_owner(folder: &Folder, name: &str) -> FinishedCommand {
    if !is_superuser(folder) {
        return folder.run(&["fmt", name]);
    }
    let binary = folder.path("filbert");
    let copy = Command::new("cp")
        .arg(env!("CARGO_BIN_EXE_filbert"))
        .arg(&binary)
        .status();
    assert!(copy.unwrap().success());
    chown(folder.path(name), Some(NOBODY), Some(NOBODY)).unwrap();

    let mut command = Command::new(binary);
    FinishedCommand::of(command.arg("fmt").arg(folder.path(name)).uid(NOBODY).gid(NOBODY))
}

#[test]
fn a_file_stays_the_same_file() {
    let folder = Folder::with(&[("a.hz", UGLY)]);
    fs::hard_link(folder.path("a.hz"), folder.path("hard.hz")).unwrap();
    symlink("a.hz", folder.path("soft.hz")).unwrap();
    set_mode(&folder, "a.hz", 0o640);
    if is_superuser(&folder) {
        chown(folder.path("a.hz"), Some(NOBODY), Some(NOBODY)).unwrap();
    }

    // Extended attributes belong to the inode.
    let identity = || {
        let file = fs::metadata(folder.path("a.hz")).unwrap();
        (file.ino(), file.uid(), file.gid(), file.mode())
    };
    let before = identity();
    assert_eq!(folder.run(&["fmt", "soft.hz"]).status, 0);
    assert_eq!(identity(), before);
    assert_eq!(folder.read("hard.hz"), NEAT);
    assert!(folder.path("soft.hz").is_symlink());
}

#[test]
fn a_file_that_the_user_may_not_write_is_refused() {
    // With the second mode, everyone may write it but its owner.
    for (mode, cause) in [(0o444, "read-only"), (0o466, "Permission denied")] {
        let folder = Folder::with(&[("a.hz", UGLY)]);
        set_mode(&folder, ".", 0o777);
        set_mode(&folder, "a.hz", mode);
        format_as_owner(&folder, "a.hz").assert_refused(cause);
        assert_eq!(folder.read("a.hz"), UGLY);
    }
}

#[test]
fn a_file_in_a_read_only_folder_is_formatted() {
    let folder = Folder::with(&[("a.hz", UGLY)]);
    set_mode(&folder, ".", 0o555);
    let finished = format_as_owner(&folder, "a.hz");
    set_mode(&folder, ".", 0o755);
    assert_eq!(finished.transcript(), "[exit 0]\n");
    assert_eq!(folder.read("a.hz"), NEAT);
}

#[test]
fn a_formatted_file_is_not_touched() {
    let folder = Folder::with(&[("a.hz", NEAT)]);
    let file = File::open(folder.path("a.hz")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    set_mode(&folder, "a.hz", 0o444);
    assert_eq!(folder.run(&["fmt", "a.hz"]).status, 0);
    assert_eq!(file.metadata().unwrap().mtime(), 0);
}

#[test]
fn a_failed_write_leaves_the_text_as_it_was() {
    // The shell limits files to 1,024 bytes. The first text grows past that,
    // and the second is past it already, so it is partly overwritten.
    for text in ["let a=1 in\n".repeat(90), "let a   =   1 in\n".repeat(300)] {
        let folder = Folder::with(&[("a.hz", &text)]);
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -f 2; exec \"$0\" fmt \"$1\""]);
        shell.arg(env!("CARGO_BIN_EXE_filbert")).arg(folder.path("a.hz"));
        shell.env("TMPDIR", folder.path("."));

        FinishedCommand::of(&mut shell).assert_refused("it is left as it was");
        assert_eq!(folder.read("a.hz"), text);
        assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 1);
    }
}
