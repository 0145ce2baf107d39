//! Keeps a closed standard output or standard error from passing for an open one.
//!
//! Before `main`, Rust's runtime opens `/dev/null` in the place of a closed stream, so that no file
//! gets its number. Writes then succeed, and a proof or a verdict is lost without a word. This
//! module runs before the runtime, and fills the place with a descriptor that cannot be written.

#[used]
#[cfg_attr(
    target_vendor = "apple",
    unsafe(link_section = "__DATA,__mod_init_func")
)]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static BEFORE_THE_RUNTIME: extern "C" fn() = fill_closed_streams;

extern "C" fn fill_closed_streams() {
    for stream in [libc::STDIN_FILENO, libc::STDOUT_FILENO, libc::STDERR_FILENO] {
        // SAFETY: the path is a C string, and no descriptor that is open is touched.
        unsafe {
            if libc::fcntl(stream, libc::F_GETFD) == -1 {
                // This takes the lowest free number, which is the stream's.
                libc::open(c"/dev/null".as_ptr(), libc::O_RDONLY);
            }
        }
    }
}
