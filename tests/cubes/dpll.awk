# A solver for small formulas in plain DIMACS: awk -v proof=FILE -f dpll.awk CNF
# It searches by DPLL, and writes the negation of each path that fails as a lemma.

/^c/ { next }
/^p/ { variables = $3; next }
{
    size[++clauses] = NF - 1
    for (i = 1; i < NF; i++) {
        literal[clauses * 100 + i] = $i + 0
        holder[$i + 0, ++holders[$i + 0]] = clauses
    }
}

function assign(l) { is_true[l] = 1; trail[++top] = l }

# Assigns the last literal of a clause that has only one left. Returns 0 if it has none.
function visit(c,    i, l, free, last) {
    for (i = 1; i <= size[c]; i++) {
        l = literal[c * 100 + i]
        if (is_true[l]) return 1
        if (!is_true[-l] && l != last) { free++; last = l }
    }
    if (free == 1) assign(last)
    return free > 0
}

function propagate(at,    l, i) {
    for (; at <= top; at++) {
        l = -trail[at]
        for (i = 1; i <= holders[l]; i++) if (!visit(holder[l, i])) return 0
    }
    return 1
}

# Variables in the middle go first, which suits the formulas of van der Waerden.
function free_variable(    i, v) {
    for (i = 1; i <= variables; i++) {
        v = int((variables + 1) / 2) + (i % 2 ? -(i - 1) / 2 : i / 2)
        if (!is_true[v] && !is_true[-v] && holders[v] + holders[-v]) return v
    }
    return 0
}

function search(at, lemma,    v, start, side) {
    if (propagate(at)) {
        if (!(v = free_variable())) return 1
        start = top
        for (side = 0; side < 2; side++) {
            assign(v)
            if (search(top, lemma (0 - v) " ")) return 1
            while (top > start) is_true[trail[top--]] = 0
            v = -v
        }
    }
    print lemma "0" > proof
    return 0
}

END {
    for (c = 1; c <= clauses && visit(c); c++) continue
    if (c <= clauses) print "0" > proof
    if (c <= clauses || !search(1, "")) { print "s UNSATISFIABLE"; exit 20 }
    printf "s SATISFIABLE\nv"
    for (i = 1; i <= top; i++) printf " %d", trail[i]
    print " 0"
    exit 10
}
