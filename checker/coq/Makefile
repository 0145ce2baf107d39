# Checks the proofs, audits their axioms, extracts the checker and compiles it.
#
#   make            build _build/drat2lrat-certified
#   make install    build it, and put it where `cargo install` puts drat2lrat
#
# Needs Coq 8.16 and OCaml. On Debian 12:
#   apt-get install coq libcoq-core-ocaml-dev ocaml-findlib make gcc

PREFIX ?= $(or $(CARGO_INSTALL_ROOT),$(CARGO_HOME),$(HOME)/.cargo)
COQC ?= coqc
export COQC

# Each file depends only on those before it.
THEORIES := Semantics Literal Trie Table LitMap Step Propagation Occurrences Rat Target Checker Theorems
DRIVER := source.ml dimacs.ml lrat.ml main.ml

COQ := $(COQC) -q -noglob -Q theories Lrat
PROGRAM := _build/drat2lrat-certified

.PHONY: all install uninstall clean
.DELETE_ON_ERROR:

all: $(PROGRAM)

# The program that is extracted comes from the very files that passed the audit.
_build/proved.ml: $(THEORIES:%=theories/%.v) Extract.v audit-axioms Makefile
	rm -rf _build
	mkdir _build
	cp -R theories Extract.v _build
	cd _build && for name in $(THEORIES); do $(COQ) theories/$$name.v || exit; done
	cd _build && sh ../audit-axioms
	cd _build && $(COQ) Extract.v

$(PROGRAM): _build/proved.ml $(DRIVER:%=driver/%)
	cp $(DRIVER:%=driver/%) _build
	cd _build && ocamlfind ocamlopt -rectypes -thread -package coq-core.kernel -linkpkg \
	    -inline 200 proved.mli proved.ml $(DRIVER) -o drat2lrat-certified

install: $(PROGRAM)
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/drat2lrat-certified"

clean:
	rm -rf _build
