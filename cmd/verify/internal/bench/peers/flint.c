/* FLINT's own det or solve, as the argument says. Without one, BD(A) by a Neville loop on
   its fmpq: eliminate A, then the transpose of the result. */
#include "timing.h"

#include <string.h>

#include <flint/fmpq_mat.h>

static slong n;
static fmpq_mat_t a, b, w, result;

static void eliminate(int transposed) {
    for (slong k = 0; k < n; k++) {
        fmpq_set(fmpq_mat_entry(result, k, k), fmpq_mat_entry(w, k, k));
        for (slong i = n - 1; i > k; i--) {
            fmpq *m = transposed ? fmpq_mat_entry(result, k, i) : fmpq_mat_entry(result, i, k);
            fmpq_div(m, fmpq_mat_entry(w, i, k), fmpq_mat_entry(w, i - 1, k));
            fmpq_zero(fmpq_mat_entry(w, i, k));
            for (slong j = k + 1; j < (transposed ? i : n); j++)
                fmpq_submul(fmpq_mat_entry(w, i, j), m, fmpq_mat_entry(w, i - 1, j));
        }
    }
}

static void decompose(void) {
    fmpq_mat_set(w, a);
    eliminate(0);
    fmpq_mat_transpose(w, w);
    eliminate(1);
}

static void det(void) { fmpq_mat_det(fmpq_mat_entry(result, 0, 0), a); }

static void solve(void) { fmpq_mat_solve(result, a, b); }

int main(int argc, char **argv) {
    void (*work)(void) = argc == 1 ? decompose : strcmp(argv[1], "det") == 0 ? det : solve;
    n = setting("BENCH_ORDER");
    flint_set_num_threads(setting("BENCH_THREADS"));
    slong rows = work == det ? 1 : n, cols = work == decompose ? n : 1;
    fmpq_mat_init(b, n, 1);
    for (slong k = 1; k <= n; k++) fmpq_set_si(fmpq_mat_entry(b, k - 1, 0), k * k % 201 - 100, 1);
    fmpq_mat_init(a, n, n);
    fmpq_mat_init(w, n, n);
    fmpq_mat_init(result, rows, cols);
    FILE *input = fopen("matrix.txt", "r");
    mpq_t entry;
    mpq_init(entry);
    for (slong k = 0; k < n * n; k++) {
        if (!input || !mpq_inp_str(entry, input, 10)) {
            fprintf(stderr, "cannot read entry %ld of matrix.txt\n", k + 1);
            return 1;
        }
        fmpq_set_mpq(fmpq_mat_entry(a, k / n, k % n), entry);
    }
    printf("FLINT %s\n", FLINT_VERSION);
    print_best_time(work);
    for (slong k = 0; k < rows * cols; k++) {
        fmpq_print(fmpq_mat_entry(result, k / cols, k % cols));
        putchar('\n');
    }
    return 0;
}
