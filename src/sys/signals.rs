//! Signals, for a caller that owns the process: clean up, then die of the signal, so that the
//! parent sees what happened.

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::{io, mem, ptr};

use libc::{
    SIG_DFL, SIG_IGN, SIGABRT, SIGALRM, SIGBUS, SIGCHLD, SIGFPE, SIGHUP, SIGILL, SIGINT, SIGPROF,
    SIGQUIT, SIGSEGV, SIGSYS, SIGTERM, SIGTRAP, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU, SIGXFSZ,
    sighandler_t,
};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use super::{cleanup, thread};

/// The signals that end a process on every system, and that come from outside or from a limit.
const REQUESTS: [c_int; 11] = [
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU,
    SIGXFSZ,
];

/// The signals of a crash. The thread that gets one must not go on.
const CRASHES: [c_int; 7] = [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP];

/// How long a crashed thread waits for the cleanups, which may need a lock that it holds.
const SECONDS_TO_CLEAN_UP: u32 = 10;

/// The signal of the first crash, or 0.
static CRASH: AtomicI32 = AtomicI32::new(0);

/// Takes charge of every signal that would end the process, unless it was inherited as ignored.
///
/// `on_cpu_limit` is called for `SIGXCPU`. For the others, `before_death` is, and then the cleanups.
pub fn listen(on_cpu_limit: fn() -> !, before_death: fn()) -> io::Result<()> {
    // While this is ignored, the system discards the exit codes of our children.
    set_handler(SIGCHLD, SIG_DFL);
    let requests = REQUESTS.into_iter().chain(requests_of_this_system());
    // A crash wakes the listener with SIGCHLD, which does nothing else.
    let mut signals = Signals::new(requests.filter(is_not_ignored).chain([SIGCHLD]))?;
    thread::spawn(move || {
        for signal in signals.forever() {
            let fatal = match (CRASH.load(SeqCst), signal) {
                // The write that passed `ulimit -f` fails, and is reported like a full disk.
                (0, SIGCHLD | SIGXFSZ) => continue,
                (0, SIGXCPU) => on_cpu_limit(),
                (0, request) => request,
                (crash, _) => crash,
            };
            before_death();
            cleanup::run_all();
            die_of(fatal);
        }
    })?;
    for signal in CRASHES.into_iter().filter(is_not_ignored) {
        set_handler(signal, on_crash as extern "C" fn(c_int) as sighandler_t);
    }
    Ok(())
}

#[cfg(target_os = "linux")]
fn requests_of_this_system() -> impl Iterator<Item = c_int> {
    let real_time = libc::SIGRTMIN()..=libc::SIGRTMAX();
    real_time.chain([libc::SIGIO, libc::SIGPWR, libc::SIGSTKFLT])
}

#[cfg(not(target_os = "linux"))]
fn requests_of_this_system() -> impl Iterator<Item = c_int> {
    [libc::SIGEMT].into_iter()
}

/// The handler of [`CRASHES`]. It wakes the listener, gives it time for the cleanups, and dies.
/// `signal_hook` refuses some of these signals, since its own handlers return.
extern "C" fn on_crash(signal: c_int) {
    let _ = CRASH.compare_exchange(0, signal, SeqCst, SeqCst);
    // SAFETY: these calls take no pointers, and a signal handler may make them.
    unsafe {
        libc::kill(libc::getpid(), SIGCHLD);
        (0..SECONDS_TO_CLEAN_UP).for_each(|_| _ = libc::sleep(1));
    }
    die_of(signal);
}

fn die_of(signal: c_int) -> ! {
    set_handler(signal, SIG_DFL);
    let _ = low_level::raise(signal);
    // The first process of a container cannot die of its own signal.
    low_level::exit(128 + signal)
}

fn set_handler(signal: c_int, handler: sighandler_t) {
    // SAFETY: all zeros are a valid `sigaction`, and our one handler does only what a handler may.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler;
        // The crash may be an overflow of the stack, and its handler raises the signal again.
        action.sa_flags = libc::SA_ONSTACK | libc::SA_NODEFER;
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}

/// Whether to handle a signal. False if the parent asked us to ignore it, as `nohup` does.
fn is_not_ignored(&signal: &c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction != SIG_IGN
    }
}
