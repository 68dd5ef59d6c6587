/* Arb's inverse of matrix.txt, or of exp(-(i-j)^2/10) with its entries. The arguments are input or gaussian, and the bits. */
#include "timing.h"

#include <string.h>

#if __has_include(<flint/arb_mat.h>)
#include <flint/arb_mat.h>
#else
#include <arb_mat.h>
#endif

static slong n, precision;
static int gaussian;
static arb_mat_t a, inverse;

static void invert(void) {
    for (slong k = 0; gaussian && k < n * n; k++) {
        arb_ptr entry = arb_mat_entry(a, k / n, k % n);
        arb_set_si(entry, -(k / n - k % n) * (k / n - k % n));
        arb_div_ui(entry, entry, 10, precision);
        arb_exp(entry, entry, precision);
    }
    if (!arb_mat_inv(inverse, a, precision)) {
        fprintf(stderr, "arb_mat_inv fails at %ld bits\n", precision);
        exit(1);
    }
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    n = setting("BENCH_ORDER");
    gaussian = strcmp(argv[1], "gaussian") == 0;
    precision = atol(argv[2]);
    flint_set_num_threads(setting("BENCH_THREADS"));
    arb_mat_init(a, n, n);
    arb_mat_init(inverse, n, n);
    FILE *input = gaussian ? NULL : fopen("matrix.txt", "r");
    for (slong k = 0; !gaussian && k < n * n; k++) {
        double entry;
        if (!input || fscanf(input, "%lf", &entry) != 1) {
            fprintf(stderr, "cannot read entry %ld of matrix.txt\n", k + 1);
            return 1;
        }
        arb_set_d(arb_mat_entry(a, k / n, k % n), entry);
    }
    printf("Arb %s\n", arb_version);
    print_best_time(invert);
    /* Only digits that are certain, to within one in the last place, are printed. */
    for (slong k = 0; k < n * n; k++) puts(arb_get_str(arb_mat_entry(inverse, k / n, k % n), 40, ARB_STR_NO_RADIUS));
    return 0;
}
