//! Gathers the results of the files, each of which is tested on its own thread.
//!
//! A file may end before a slow one that was named earlier. Its line of JSON
//! then waits, so that the lines are in the order of the arguments.

use std::{collections::BTreeMap, thread::JoinHandle};

use anyhow::anyhow;

use super::json::FileTests;
use crate::cli::{exit::Exit, output};

/// The threads that are testing files, and what the others have found.
pub struct Results {
    /// The threads not yet joined, each with the index of its file, in order.
    threads: Vec<(usize, JoinHandle<TestedFile>)>,
    /// The lines that wait for an earlier file, by the index of their own.
    waiting_lines: BTreeMap<usize, FileTests>,
    worst: Exit,
}

/// What the tests of one file came to.
pub struct TestedFile {
    pub exit: Exit,
    /// The file's line, if JSON was asked for and the file could be tested.
    pub line: Option<FileTests>,
}

impl TestedFile {
    /// Prints why a file could not be tested, and stands for that file.
    pub fn of_error(error: anyhow::Error) -> Self {
        Self { exit: Exit::of(Err(error)), line: None }
    }
}

impl Results {
    /// The results before any file has been started.
    pub fn new() -> Self {
        Self {
            threads: Vec::new(),
            waiting_lines: BTreeMap::new(),
            worst: Exit::Success,
        }
    }

    /// Adds the thread of the file at `index`, which is the latest to start.
    pub fn add_thread(&mut self, index: usize, thread: JoinHandle<TestedFile>) {
        self.threads.push((index, thread));
    }

    /// Adds the result of the file at `index`, and prints the lines that no
    /// thread is ahead of.
    pub fn add(&mut self, index: usize, tested: TestedFile) {
        self.worst = self.worst.max(tested.exit);
        if let Some(line) = tested.line {
            self.waiting_lines.insert(index, line);
        }

        let first_running = self.threads.first().map_or(usize::MAX, |(index, _)| *index);
        while let Some(entry) = self.waiting_lines.first_entry()
            && *entry.key() < first_running
        {
            let printed = output::print_json(&entry.remove());
            self.worst = self.worst.max(Exit::of(printed.map(|()| Exit::Success)));
        }
    }

    /// Joins the threads that have ended, and counts those that have not.
    pub fn count_running(&mut self) -> usize {
        while let Some(position) =
            self.threads.iter().position(|(_, thread)| thread.is_finished())
        {
            self.join(position);
        }
        self.threads.len()
    }

    /// Waits for every file, and gives the worst exit status.
    pub fn finish(mut self) -> Exit {
        while !self.threads.is_empty() {
            self.join(0);
        }
        self.worst
    }

    fn join(&mut self, position: usize) {
        let (index, thread) = self.threads.remove(position);
        let crashed = |_| TestedFile::of_error(anyhow!("the tests of a file crashed"));
        self.add(index, thread.join().unwrap_or_else(crashed));
    }
}
