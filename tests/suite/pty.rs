//! The real binary on a pseudo-terminal, seen through a terminal emulator.

#![allow(dead_code, reason = "the tests and the benchmark each need only some of it")]

use std::{
    io::{Read, Write},
    sync::{Arc, Condvar, Mutex},
    time::{Duration, Instant},
};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::{BINARY, Home};

/// Only a guard against hanging: no test depends on how long something takes.
const GIVE_UP: Duration = Duration::from_secs(60);

pub struct Seen {
    pub parser: vt100::Parser,
    pub bytes: Vec<u8>,
    /// Makes the reader let go of the terminal after its next read.
    hang_up: bool,
}

pub struct Terminal {
    master: Option<(Box<dyn MasterPty + Send>, Box<dyn Write + Send>)>,
    child: Box<dyn Child + Send + Sync>,
    seen: Arc<(Mutex<Seen>, Condvar)>,
}

/// `program` in a clean environment with a 256-colour UTF-8 terminal.
pub fn command(home: &Home, program: &str, arguments: &str) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(arguments.split_whitespace());
    command.env_clear();
    command.cwd(home.path(""));
    command.env("RELAYWAVE_HOME", home.path(""));
    for (name, value) in [("TERM", "xterm-256color"), ("LANG", "C.UTF-8"), ("PATH", "/usr/bin:/bin")] {
        command.env(name, value);
    }
    command
}

impl Terminal {
    /// The explorer at 120x40, once it has drawn.
    pub fn explorer(home: &Home, arguments: &str) -> Self {
        let terminal = Self::start(command(home, BINARY, arguments));
        terminal.wait_for("iteration ");
        terminal
    }

    /// The same at 80x24.
    pub fn small_explorer(home: &Home, arguments: &str) -> Self {
        let terminal = Self::sized(command(home, BINARY, arguments), 80, 24);
        terminal.wait_for("iteration ");
        terminal
    }

    pub fn start(command: CommandBuilder) -> Self {
        Self::sized(command, 120, 40)
    }

    pub fn sized(command: CommandBuilder, cols: u16, rows: u16) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let seen = Seen {
            parser: vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            bytes: Vec::new(),
            hang_up: false,
        };
        let seen = Arc::new((Mutex::new(seen), Condvar::new()));
        let (mut reader, shared) = (pair.master.try_clone_reader().unwrap(), seen.clone());
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                let mut seen = shared.0.lock().unwrap();
                seen.parser.process(&buffer[..length]);
                seen.bytes.extend(&buffer[..length]);
                shared.1.notify_all();
                if seen.hang_up {
                    break;
                }
            }
        });
        let writer = pair.master.take_writer().unwrap();
        Self { master: Some((pair.master, writer)), child, seen }
    }

    pub fn send(&mut self, keys: &str) {
        self.master.as_mut().unwrap().1.write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&self, columns: u16, rows: u16) {
        self.seen
            .0
            .lock()
            .unwrap()
            .parser
            .screen_mut()
            .set_size(rows.max(2).try_into().unwrap(), columns.max(2).try_into().unwrap());
        self.master
            .as_ref()
            .unwrap()
            .0
            .resize(PtySize { rows, cols: columns, ..PtySize::default() })
            .unwrap();
    }

    pub fn look<T>(&self, read: impl FnOnce(&Seen) -> T) -> T {
        read(&self.seen.0.lock().unwrap())
    }

    #[track_caller]
    pub fn wait_until(&self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) {
        self.wait_until_seen(what, |seen| holds(seen.parser.screen()));
    }

    #[track_caller]
    pub fn wait_until_seen(&self, what: &str, holds: impl Fn(&Seen) -> bool) {
        let waited =
            self.seen.1.wait_timeout_while(self.seen.0.lock().unwrap(), GIVE_UP, |seen| !holds(seen));
        let (seen, timeout) = waited.unwrap();
        let screen = seen.parser.screen().contents();
        drop(seen);
        assert!(!timeout.timed_out(), "never saw {what}:\n{screen}");
    }

    #[track_caller]
    pub fn wait_for(&self, text: &str) {
        self.wait_until(text, |screen| screen.contents().contains(text));
    }

    /// Waits until the table has so many `points`, and all are found.
    #[track_caller]
    pub fn wait_for_sweep(&self, points: usize) {
        self.wait_until("the end of the sweep", |screen| {
            let text = screen.contents();
            // The hints come last in a frame, so the status line is then no older than the table.
            let is_whole = text.contains("Enter watch");
            is_whole && text.contains(&format!("Thresholds · {points} ")) && !text.contains("sweeping")
        });
    }

    pub fn iteration(screen: &vt100::Screen) -> Option<u64> {
        screen.contents().rsplit_once("· iteration ")?.1.split(' ').next()?.trim().parse().ok()
    }

    /// The top right of the screen, colours included.
    pub fn chain(screen: &vt100::Screen) -> Vec<String> {
        // An erased cell and a space look the same, and neither shows its foreground.
        let looks = |cell: &vt100::Cell| {
            let ink = Some((cell.contents().trim(), cell.fgcolor())).filter(|(symbol, _)| !symbol.is_empty());
            format!("{ink:?}{:?}", cell.bgcolor())
        };
        let cell = |row, column| screen.cell(row, column).map(looks);
        (1..20).map(|row| (40..118).filter_map(|column| cell(row, column)).collect()).collect()
    }

    pub fn pid(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&self, signal: rustix::process::Signal) {
        rustix::process::kill_process(rustix::process::Pid::from_raw(self.pid() as i32).unwrap(), signal)
            .unwrap();
    }

    /// Closes the terminal, as a dropped connection does. The program must be writing.
    pub fn hang_up(&mut self) {
        self.seen.0.lock().unwrap().hang_up = true;
        self.master = None;
    }

    pub fn exit_code(&mut self) -> u32 {
        let started = Instant::now();
        loop {
            if let Some(status) = self.child.try_wait().unwrap() {
                return status.exit_code();
            }
            assert!(started.elapsed() < GIVE_UP, "the process never ended");
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    #[track_caller]
    pub fn assert_restored(&self) {
        self.wait_until("the terminal restored", |screen| {
            let mouse_off = screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None;
            mouse_off && !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste()
        });
        let modes = format!("{:?}", self.master.as_ref().unwrap().0.get_termios().unwrap().local_flags);
        assert!(modes.contains("ICANON") && modes.contains("ECHO "), "{modes}");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(rustix::process::Signal::KILL);
            _ = self.child.wait();
        }
    }
}
