/* Trusted: ends the run with `s MEMOUT` and exit 3 where OCaml code cannot.

   If memory is refused in the middle of a collection, the runtime raises no exception, and aborts.
   While it starts up, it raises one that nothing can catch yet. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <caml/callback.h>
#include <caml/misc.h>

/* More than the runtime takes to start, and less than any check needs. */
#define ROOM_TO_START (7 << 20)

static void memout(void) {
    static const char verdict[] = "s MEMOUT\n";
    _exit(write(STDOUT_FILENO, verdict, sizeof verdict - 1) < 0 && errno != EPIPE ? 2 : 3);
}

static void on_fatal_error(char *format, va_list arguments) {
    if (errno == ENOMEM) memout();
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

/* Does not return: the OCaml code exits. */
int main(int count, char **arguments) {
    void *volatile room = malloc(ROOM_TO_START);
    if (room == NULL) memout();
    free(room);
    caml_fatal_error_hook = on_fatal_error;
    caml_main(arguments);
    return 2;
}
