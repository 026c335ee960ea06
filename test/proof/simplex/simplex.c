/* The simplex method on random programs. Each answer is held against its own certificate. */
#include "proof/simplex/simplex.h"

#include <limits.h>
#include <math.h>

#include "base/random.h"
#include "support/test.h"

#define ENTRIES_PER_ROW 6
#define CUTOFF (-1000)

/* Whole coefficients and many gains of 0 make it degenerate. The basis is any set of columns. */
static Lp random_program(Host *host, Random *random, int rows, bool is_feasible)
{
    int columns = ENTRIES_PER_ROW + rows + random_below(random, rows);
    Lp lp = {columns,
             rows,
             HOST_NEW(host, LpColumn, columns),
             HOST_NEW(host, LpRow, rows),
             HOST_NEW(host, int, rows *ENTRIES_PER_ROW),
             HOST_NEW(host, double, rows *ENTRIES_PER_ROW),
             0};
    for (int j = 0; j < columns; j++)
        lp.columns[j] = (LpColumn){.upper = random_below(random, 10) > 0,
                                   .cost = random_below(random, 2) * (random_unit(random) - 0.3),
                                   .status = (BasisStatus)random_below(random, 3)};
    for (int i = 0, entry = 0; i < rows; i++) {
        double at_middle = 0;
        for (int k = 0, j = random_below(random, columns); k < ENTRIES_PER_ROW; k++, entry++) {
            j = (j + 1 + random_below(random, columns / ENTRIES_PER_ROW)) % columns;
            lp.entry_columns[entry] = j;
            lp.entry_values[entry] =
                (1 + random_below(random, 2)) * (random_below(random, 2) - 0.5);
            at_middle += lp.entry_values[entry] * lp.columns[j].upper / 2;
        }
        lp.rows[i] = (LpRow){.rhs = at_middle + (is_feasible ? 0 : random_unit(random)),
                             .equal = random_below(random, 3) == 0,
                             .end = entry,
                             .status = random_below(random, 2) ? BASIC : AT_LOWER};
    }
    return lp;
}

/* No solution gains more, whatever the multipliers are. */
static double lagrangian(Host *host, const Lp *lp)
{
    double *reduced = HOST_NEW(host, double, lp->column_count);
    double bound = 0;
    for (int i = 0, entry = 0; i < lp->row_count; i++) {
        const LpRow *row = &lp->rows[i];
        double multiplier = row->equal ? row->multiplier : fmax(0, row->multiplier);
        bound -= multiplier * row->rhs;
        for (; entry < row->end; entry++)
            reduced[lp->entry_columns[entry]] += multiplier * lp->entry_values[entry];
    }
    for (int j = 0; j < lp->column_count; j++)
        bound += fmax(0, reduced[j] + lp->columns[j].cost) * lp->columns[j].upper;
    return bound;
}

static double largest_violation(const Lp *lp)
{
    double largest = 0;
    for (int j = 0; j < lp->column_count; j++)
        largest =
            fmax(largest, fmax(-lp->columns[j].value, lp->columns[j].value - lp->columns[j].upper));
    for (int i = 0, entry = 0; i < lp->row_count; i++) {
        double lack = lp->rows[i].rhs;
        for (; entry < lp->rows[i].end; entry++)
            lack -= lp->entry_values[entry] * lp->columns[lp->entry_columns[entry]].value;
        largest = fmax(largest, lp->rows[i].equal ? fabs(lack) : lack);
    }
    return largest;
}

static void every_answer_has_its_certificate(Host *host)
{
    int infeasible = 0;
    for (int seed = 0; seed < 300; seed++) {
        HostMark mark = host_mark(host);
        Lp lp = random_program(host, &(Random){(uint64_t)seed}, 1 + seed * seed % 90, seed % 3 > 0);
        LpOutcome outcome = simplex_solve(host, &lp, (LpLimits){CUTOFF, INFINITY, INT_MAX});
        double bound = lagrangian(host, &lp);
        infeasible += outcome == LP_CUT_OFF;
        if (outcome == LP_CUT_OFF)
            CHECK(seed % 3 == 0 && bound < CUTOFF, "seed %d: %g", seed, bound);
        else
            CHECK(outcome == LP_OPTIMAL && largest_violation(&lp) < 1e-6 &&
                      fabs(bound - lp.objective) < 1e-3,
                  "seed %d: outcome %d, %g against %g", seed, outcome, lp.objective, bound);
        host_release(host, mark);
    }
    CHECK(infeasible > 30, "only %d were infeasible", infeasible);
}

static void near_the_cutoff_the_perturbation_is_taken_back(Host *host)
{
    for (int seed = 0; seed < 30; seed++) {
        Lp lp = random_program(host, &(Random){(uint64_t)seed}, 40, true);
        simplex_solve(host, &lp, (LpLimits){CUTOFF, INFINITY, INT_MAX});
        LpLimits limits = {lp.objective - 1e-5, INFINITY, 20};
        CHECK(simplex_solve(host, &lp, limits) == LP_OPTIMAL &&
                  fabs(lagrangian(host, &lp) - lp.objective) < 1e-8,
              "seed %d", seed);
    }
}

int main(void)
{
    RUN(every_answer_has_its_certificate);
    RUN(near_the_cutoff_the_perturbation_is_taken_back);
    return test_finish();
}
