//! Reading and writing files, away from the interface thread.

use std::{
    io,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver},
    },
    thread,
    time::Duration,
};

use anyhow::Result;

use super::{
    Export,
    paths::{Completion, complete, expand_home},
};
use crate::files::{Choices, Entry, Given, Preset, Source, Store, check_output};

/// A chore that is done this soon is answered before the next key, so typing ahead works.
const PROMPTLY: Duration = Duration::from_millis(40);
/// On leaving, files still being written get this long.
const FINISH_WITHIN: Duration = Duration::from_secs(20);

#[derive(Clone, Debug)]
pub enum Chore {
    List,
    Load(Entry),
    /// Loads by a typed name or path.
    Find(String),
    Matrix(String),
    Complete(String),
    Save {
        name: String,
        preset: Box<Preset>,
    },
    Rename {
        old: String,
        new: String,
    },
    Delete(String),
    Export {
        name: String,
        export: Box<Export>,
    },
}

/// A chore that waits for the user's word.
pub struct Doubt {
    /// What saying yes does.
    pub verb: &'static str,
    pub reasons: Vec<String>,
    pub chore: Chore,
}

pub enum Reply {
    Listed(Vec<Entry>),
    Loaded(String, Box<Preset>),
    Matrix(Given),
    Completed(Completion),
    Written(String),
    Renamed { old: String, new: String },
    Deleted(String),
    Doubt(Doubt),
    Failed(String, Chore),
}

/// The files that were read, which no export may replace.
#[derive(Clone)]
struct Inputs(Arc<Mutex<Vec<PathBuf>>>);

impl Inputs {
    fn add(&self, files: impl IntoIterator<Item = PathBuf>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).extend(files);
    }

    fn check(&self, output: &Path) -> Result<()> {
        let inputs = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        check_output(output, &inputs)
    }
}

pub struct Chores {
    store: Store,
    inputs: Inputs,
    /// Takes the replies that do not come promptly.
    report: Arc<dyn Fn(Reply) + Send + Sync>,
    /// Each closes when its slow writer ends.
    writers: Vec<Receiver<()>>,
}

impl Chores {
    pub fn new(store: Store, inputs: Vec<PathBuf>, report: impl Fn(Reply) + Send + Sync + 'static) -> Self {
        Self { store, inputs: Inputs(Arc::new(inputs.into())), report: Arc::new(report), writers: Vec::new() }
    }

    /// Returns the reply if it comes promptly. A later one is reported. A chore that `is_confirmed` raises no doubt.
    pub fn start(&mut self, chore: Chore, is_confirmed: bool) -> io::Result<Option<Reply>> {
        let (store, inputs, report) = (self.store.clone(), self.inputs.clone(), self.report.clone());
        let ((prompt, reply), (alive, ended)) = (mpsc::sync_channel(0), mpsc::channel());
        if matches!(chore, Chore::Save { .. } | Chore::Export { .. }) {
            self.writers.push(ended);
        }
        thread::Builder::new().name("chore".into()).spawn(move || {
            let reply = perform(&store, &inputs, &chore, is_confirmed)
                .unwrap_or_else(|error| Reply::Failed(format!("{error:#}"), chore));
            if let Err(mpsc::SendError(late)) = prompt.send(reply) {
                report(late);
            }
            drop(alive);
        })?;
        Ok(reply.recv_timeout(PROMPTLY).ok())
    }

    pub fn finish(&self) {
        self.writers.iter().for_each(|ended| _ = ended.recv_timeout(FINISH_WITHIN));
    }
}

fn perform(store: &Store, inputs: &Inputs, chore: &Chore, is_confirmed: bool) -> Result<Reply> {
    let doubt = |verb, reasons| Ok(Reply::Doubt(Doubt { verb, reasons, chore: chore.clone() }));
    Ok(match chore {
        Chore::List => Reply::Listed(store.list()),
        Chore::Load(entry) => {
            inputs.add(entry.origin.path().map(PathBuf::from));
            Reply::Loaded(entry.name.clone(), Store::load(&entry.name, entry.origin.path())?.into())
        }
        Chore::Find(name) => {
            let (preset, file) = store.find(&expand_home(name))?;
            inputs.add(file);
            Reply::Loaded(name.clone(), preset.into())
        }
        Chore::Complete(typed) => Reply::Completed(complete(typed)),
        Chore::Matrix(typed) => {
            let path = expand_home(typed);
            // Blanks at the start of a table are empty cells, so only a path is trimmed.
            let is_text = Source::is_written_out(&path);
            let is_typed_by_hand = is_text && !path.contains(['\n', '\r']);
            let typed = if is_text { typed } else { &path };
            let given = Given::new(Source::find(typed, Source::MAX_MATRIX_MIB)?);
            inputs.add(given.files());
            match given.read().and_then(|reading| reading.ensemble()) {
                // These go back to the prompt, to be mended there. The grid has keys for the others.
                Err(error) if is_typed_by_hand || !Choices::could_settle(&error) => return Err(error.into()),
                _ => Reply::Matrix(given),
            }
        }
        Chore::Save { name, preset } => {
            let path = store.path_for(name)?;
            let reasons: Vec<_> = exists(&path).into_iter().chain(Store::name_clash(name)).collect();
            if !reasons.is_empty() && !is_confirmed {
                return doubt(if path.exists() { "overwrite" } else { "save" }, reasons);
            }
            preset.save(&path)?;
            Reply::Written(format!("saved {}", path.display()))
        }
        Chore::Rename { old, new } => {
            if let Some(clash) = Store::name_clash(new).filter(|_| !is_confirmed) {
                return doubt("rename", vec![clash]);
            }
            store.rename(old, new)?;
            Reply::Renamed { old: old.clone(), new: new.clone() }
        }
        Chore::Delete(name) => {
            if !is_confirmed {
                return doubt("delete", vec![format!("the preset {name} will be gone for good")]);
            }
            store.delete(name)?;
            Reply::Deleted(name.clone())
        }
        Chore::Export { name, export } => {
            let files = export.files(&expand_home(name))?;
            files.iter().flatten().try_for_each(|path| inputs.check(path))?;
            let reasons: Vec<_> = files.iter().flatten().filter_map(|path| exists(path)).collect();
            if !reasons.is_empty() && !is_confirmed {
                return doubt("overwrite", reasons);
            }
            export.write(&files)?;
            let names: Vec<_> = files.iter().flatten().map(|path| path.display().to_string()).collect();
            Reply::Written(format!("wrote {}", names.join(", ")))
        }
    })
}

fn exists(path: &Path) -> Option<String> {
    path.exists().then(|| format!("{} already exists", path.display()))
}
