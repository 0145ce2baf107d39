# Checks the proofs, and that the Rust of the proved checker is what they are about.
#
#   make              check, and build _build/drat2lrat-certified
#   make check        check the proofs, audit their axioms, and compare the generated Rust
#   make generate     the same, but replace the generated Rust
#   make test-printer run random programs in Coq and as Rust, and compare
#   make install      check, build, and put the program where `cargo install` does
#
# Needs Coq 8.16 and Rust. On Debian 12: apt-get install coq make
# The program itself builds with Rust alone: cargo install --path checker/certified

PREFIX ?= $(or $(CARGO_INSTALL_ROOT),$(CARGO_HOME),$(HOME)/.cargo)
COQC ?= coqc
COQDEP ?= coqdep
CARGO ?= cargo
export COQC

GENERATED := ../certified/src/generated.rs
PROGRAM := _build/drat2lrat-certified
COPIES := $(addprefix _build/,$(wildcard theories/*.v))

.PHONY: all check generate test-printer install uninstall clean $(PROGRAM)
.DELETE_ON_ERROR:
.SECONDARY:

all: check $(PROGRAM)

_build/theories/%.v: theories/%.v
	@mkdir -p $(@D)
	@cp $< $@

_build/dependencies: $(COPIES)
	$(COQDEP) -Q _build/theories Lrat $^ > $@

ifeq ($(filter clean uninstall,$(MAKECMDGOALS)),)
include _build/dependencies
endif

%.vo: %.v
	$(COQC) -q -noglob -Q _build/theories Lrat $<

# The Rust is printed from the very files that passed the audit.
_build/generated.rs: _build/theories/Theorems.vo _build/theories/Printer.vo \
    audit-axioms print-rust print-strings
	cd _build && sh ../audit-axioms
	cd _build && sh ../print-rust Program > generated.rs

check: _build/generated.rs
	@diff -u $(GENERATED) $< || { \
	    echo "error: $(GENERATED) is not what the proofs print; run make generate" >&2; exit 1; }

generate: _build/generated.rs
	cp $< $(GENERATED)

# With the flags of `make -j`, rustc would look for a job server that it is not given.
test-printer: _build/theories/Syntax.vo _build/theories/Printer.vo
	cd _build && MAKEFLAGS= sh ../printer-test/run

$(PROGRAM):
	$(CARGO) build --release --locked --package drat2lrat-certified --target-dir _build/target
	cp _build/target/release/drat2lrat-certified $@

install: all
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/drat2lrat-certified"

clean:
	rm -rf _build
