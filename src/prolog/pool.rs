//! Warm engines on threads of their own, replaced when they fail or wear out.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;

use super::cache::Cache;
use super::engine::Engine;
use super::native::lasting_bytes;
use super::{Answer, Cancel, Reply};
use crate::queue::JobQueue;

/// Scryer's reader recurses on long and deep terms, and overflowing its stack aborts the process.
/// This holds the worst query of [`super::MAX_QUESTION`] bytes with room to spare.
const STACK: usize = 128 << 20;

/// A busy engine reports every few milliseconds. After this long without a sign, the pool is stuck.
const STUCK_AFTER: Duration = Duration::from_secs(10);

/// How long to wait before trying again to start an engine that failed to.
const RESTART_DELAY: Duration = Duration::from_millis(500);

/// What the first query of each engine asks, to show that it works.
const SELF_TEST: &str = "question(finite,1,quiet,[t0-[]],[t0],[],apart)";

/// A failure to stage, so that supervision can be tested on the real binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drill {
    /// The first question makes Scryer panic.
    Panic,
    /// The first question throws an exception that nothing catches.
    Throw,
    /// No engine starts.
    Dead,
}

#[derive(Clone, Copy, Debug)]
pub struct PoolSettings {
    pub engines: usize,
    /// Scryer never frees a query's text or code, so an engine retires after about this many bytes.
    pub lifetime: usize,
    pub cache_bytes: usize,
    pub drill: Option<Drill>,
}

#[derive(Debug, Default)]
pub struct Counters {
    pub running: AtomicUsize,
    pub retired: AtomicU64,
    pub crashed: AtomicU64,
    pub questions: AtomicU64,
    pub cache_hits: AtomicU64,
}

/// The engines could not answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EngineFailure;

struct Job {
    query: String,
    lasting_bytes: usize,
    cancel: Cancel,
    reply: Sender<Option<Reply>>,
}

/// What the engines' threads share. They end once the queue is closed.
struct Shared {
    jobs: JobQueue<Job>,
    lifetime: usize,
    counters: Counters,
    drill: Mutex<Option<Drill>>,
    cannot_start: AtomicBool,
    epoch: Instant,
    /// When an engine last showed a sign of life, in milliseconds from `epoch`.
    last_sign: AtomicU64,
}

pub struct Pool {
    shared: Arc<Shared>,
    cache: Cache,
    engines: usize,
    launched: AtomicUsize,
    asking: AtomicUsize,
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.shared.jobs.close();
    }
}

impl Pool {
    /// Starts no engine until one is needed.
    pub fn new(settings: PoolSettings) -> Self {
        let shared = Arc::new(Shared {
            jobs: JobQueue::new(),
            lifetime: settings.lifetime,
            counters: Counters::default(),
            drill: Mutex::new(settings.drill),
            cannot_start: AtomicBool::new(false),
            epoch: Instant::now(),
            last_sign: AtomicU64::new(0),
        });
        let (cache, engines) = (Cache::new(settings.cache_bytes), settings.engines.max(1));
        Self { shared, cache, engines, launched: 0.into(), asking: 0.into() }
    }

    pub fn counters(&self) -> &Counters {
        &self.shared.counters
    }

    /// Starts all engines, and waits until they run or one has failed to.
    pub fn warm_up(&self) {
        self.launch_up_to(self.engines);
        while self.counters().running.load(Relaxed) < self.engines && !self.shared.cannot_start.load(Relaxed) {
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// False when no engine can start, or questions wait and none moves.
    pub fn is_healthy(&self) -> bool {
        let silence = self.shared.now().saturating_sub(self.shared.last_sign.load(Relaxed));
        !self.shared.is_down() && (self.asking.load(Relaxed) == 0 || u128::from(silence) < STUCK_AFTER.as_millis())
    }

    /// Puts `question`, a `question/7` or a `native/6` of `solver.pl`, to an engine and waits. The reply is the same
    /// whether or not it comes from the cache.
    pub fn solve(&self, question: String, steps: u64, cancel: &Cancel) -> Result<Arc<Reply>, EngineFailure> {
        let counters = &self.shared.counters;
        counters.questions.fetch_add(1, Relaxed);
        let out_of_steps = || Arc::new(Reply { answer: Answer::OutOfSteps, steps, trace: Vec::new() });
        if let Some(known) = self.cache.get(&question) {
            counters.cache_hits.fetch_add(1, Relaxed);
            return Ok(if known.steps <= steps { known } else { out_of_steps() });
        }
        let asking = self.asking.fetch_add(1, Relaxed) + 1;
        if asking == 1 {
            self.shared.show_life();
        }
        self.launch_up_to(asking.min(self.engines));
        // An engine may have failed for an earlier question's sake, so a second one gets a try.
        let reply = (0..2).find_map(|_| self.run(&question, steps, cancel));
        self.asking.fetch_sub(1, Relaxed);
        let reply = Arc::new(reply.ok_or(EngineFailure)?);
        match reply.answer {
            Answer::OutOfSteps => return Ok(out_of_steps()),
            Answer::Cancelled => {}
            _ => self.cache.insert(question, &reply),
        }
        Ok(reply)
    }

    fn run(&self, question: &str, steps: u64, cancel: &Cancel) -> Option<Reply> {
        let (reply, answer) = crossbeam_channel::bounded(1);
        let (query, lasting_bytes) = (query(question, steps), lasting_bytes(question));
        self.shared.jobs.push(Job { query, lasting_bytes, cancel: cancel.clone(), reply });
        loop {
            match answer.recv_timeout(RESTART_DELAY) {
                Err(error) if error.is_timeout() && !self.shared.is_down() => {}
                reply => return reply.ok()?,
            }
        }
    }

    fn launch_up_to(&self, wanted: usize) {
        while self.launched.fetch_update(Relaxed, Relaxed, |count| (count < wanted).then_some(count + 1)).is_ok() {
            launch(&self.shared, Arc::default());
        }
    }
}

fn query(question: &str, steps: u64) -> String {
    format!("solve({question},{steps},Reply).")
}

impl Shared {
    fn now(&self) -> u64 {
        self.epoch.elapsed().as_millis() as u64
    }

    fn show_life(&self) {
        self.last_sign.store(self.now(), Relaxed);
    }

    fn is_down(&self) -> bool {
        self.cannot_start.load(Relaxed) && self.counters.running.load(Relaxed) == 0
    }

    /// The drill that is due. Only [`Drill::Dead`] lasts.
    fn drill(&self, due: impl Fn(Drill) -> bool) -> Option<Drill> {
        let mut drill = self.drill.lock().ok()?;
        let found = drill.filter(|&drill| due(drill))?;
        drill.take_if(|drill| *drill != Drill::Dead);
        Some(found)
    }

    fn start_engine(&self) -> Option<Engine> {
        let start = || {
            let mut engine = Engine::new();
            let reply = engine.run(query(SELF_TEST, 1000), || true)?;
            (reply.answer == Answer::Empty && self.drill(|drill| drill == Drill::Dead).is_none()).then_some(engine)
        };
        let engine = catch_unwind(AssertUnwindSafe(start)).ok().flatten();
        self.cannot_start.store(engine.is_none(), Relaxed);
        engine
    }

    fn fail_waiting_jobs(&self) {
        if self.is_down() {
            self.jobs.drop_jobs();
        }
    }
}

/// Starts an engine's thread, which sets `ready` once it takes questions.
fn launch(shared: &Arc<Shared>, ready: Arc<AtomicBool>) {
    let (own, thread) = (Arc::clone(shared), std::thread::Builder::new().name("prolog".into()).stack_size(STACK));
    if let Err(error) = thread.spawn(move || serve(&own, &ready)) {
        tracing::error!(%error, "cannot start a thread for a Prolog engine");
        shared.cannot_start.store(true, Relaxed);
    }
}

fn serve(shared: &Arc<Shared>, ready: &AtomicBool) {
    let mut engine = loop {
        match shared.start_engine() {
            Some(engine) => break engine,
            None if shared.jobs.is_closed() => return,
            None => tracing::error!("a Prolog engine failed to start"),
        }
        shared.fail_waiting_jobs();
        std::thread::sleep(RESTART_DELAY);
    };
    shared.counters.running.fetch_add(1, Relaxed);
    ready.store(true, Relaxed);

    // A worn engine goes on working until its successor is ready.
    let mut successor: Option<Arc<AtomicBool>> = None;
    let mut wear = 0;
    while !shared.jobs.is_closed() && !successor.as_ref().is_some_and(|ready| ready.load(Relaxed)) {
        let patience = successor.as_ref().map(|_| Duration::from_millis(20));
        let Some(Job { query, lasting_bytes, cancel, reply }) = shared.jobs.take(patience) else { continue };
        wear += 512 + lasting_bytes;
        let answer = answer(shared, &mut engine, query, cancel);
        // A long search leaves the machine's heap at its peak size.
        wear += answer.as_ref().map_or(0, |answer| if answer.steps > 500_000 { shared.lifetime } else { 0 });
        let crashed = answer.is_none();
        if successor.is_none() && (crashed || wear >= shared.lifetime) {
            if crashed { &shared.counters.crashed } else { &shared.counters.retired }.fetch_add(1, Relaxed);
            launch(shared, Arc::clone(successor.insert(Arc::default())));
        }
        let _ = reply.send(answer);
        if crashed {
            tracing::warn!("a Prolog engine failed, and is being replaced");
            break;
        }
    }
    shared.counters.running.fetch_sub(1, Relaxed);
}

fn answer(shared: &Arc<Shared>, engine: &mut Engine, query: String, cancel: Cancel) -> Option<Reply> {
    let query = match shared.drill(|drill| drill != Drill::Dead) {
        Some(Drill::Panic) => "not a term".into(),
        Some(Drill::Throw) => "throw(drill).".into(),
        _ => query,
    };
    shared.show_life();
    let own = Arc::clone(shared);
    let still_wanted = move || {
        own.show_life();
        !cancel.is_set()
    };
    catch_unwind(AssertUnwindSafe(|| engine.run(query, still_wanted))).ok().flatten()
}
