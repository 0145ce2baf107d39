/* Trusted: ends the run with `s MEMOUT` and exit 3 when memory is refused.

   OCaml code cannot do that. In the middle of a collection the runtime raises no exception, and
   aborts. While it starts up, it raises one that nothing can catch yet. */

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include <caml/callback.h>
#include <caml/misc.h>

static void end_if_out_of_memory(void) {
    static const char verdict[] = "s MEMOUT\n";
    if (errno == ENOMEM)
        _exit(write(STDOUT_FILENO, verdict, sizeof verdict - 1) < 0 && errno != EPIPE ? 2 : 3);
}

static void on_fatal_error(char *format, va_list arguments) {
    end_if_out_of_memory();
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

int main(int count, char **arguments) {
    caml_fatal_error_hook = on_fatal_error;
    caml_main(arguments);
    return 2;
}
