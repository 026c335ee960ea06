/*
 * The dual simplex method, with steepest-edge pricing and a bound-flipping ratio test, as in
 * Koberstein's thesis, "The dual simplex method, techniques for a fast and stable implementation"
 * (2005).
 *
 * Branch and cut solves thousands of programs that each differ a little from the last. Each takes
 * only a few dozen pivots, so set-up is kept cheap, and the pricing weights are passed from one
 * solve to the next. Every variable is boxed, slacks too, so any basis is dual feasible once its
 * nonbasic variables are at the right bounds, and there is no first phase.
 *
 * Row i reads sum - slack = rhs. The slacks are the last columns.
 */
#include "proof/simplex/basis.h"

#include <assert.h>
#include <math.h>

/*
 * If the objective ends within so many times the sum of the perturbations from the cutoff, the
 * perturbations are removed and the solve goes on.
 */
#define NEAR_CUTOFF 4

/* Keeps an updated steepest-edge weight from vanishing by cancellation. */
#define MIN_WEIGHT 1e-4
#define MIN_WEIGHT_SHARE 0.1

/* Entries below MIN_PIVOT take no part in the ratio test, so reduced costs may drift this far. */
#define DUAL_DRIFT 1e-4

/* More pivots than this for each row mean that it cycles. */
#define MAX_PIVOTS_PER_ROW 50

/* Returns how far the slot's value is above its bounds. Below them, the result is negative. */
static inline double violation(const Simplex *simplex, int slot)
{
    double above = simplex->value[slot] - simplex->slot_upper[slot];
    double below = simplex->value[slot] - simplex->slot_lower[slot];
    return above > PRIMAL_TOLERANCE ? above : below < -PRIMAL_TOLERANCE ? below : 0;
}

static int choose_leaving(const Simplex *simplex)
{
    int leaving = DEAD;
    double best = 0;
    for (int slot = 0; slot < simplex->factor.slots; slot++) {
        double above = simplex->value[slot] - simplex->slot_upper[slot];
        double below = simplex->slot_lower[slot] - simplex->value[slot];
        double amount = above > below ? above : below;
        amount = amount > PRIMAL_TOLERANCE ? amount : 0;
        if (amount * amount > best * simplex->weight[slot]) {
            best = amount * amount / simplex->weight[slot];
            leaving = slot;
        }
    }
    return leaving;
}

/* Lists the columns that would move the leaving variable towards its bound. */
static int list_candidates(Simplex *simplex, double sign)
{
    int count = 0;
    for (int column = 0; column < simplex->columns; column++) {
        double size = sign * simplex->pivot_row[column] * simplex->direction[column];
        simplex->candidates[count] = (Candidate){column, size, 0};
        count += size > MIN_PIVOT;
    }
    for (Candidate *one = simplex->candidates; one < simplex->candidates + count; one++)
        one->ratio = -simplex->reduced[one->column] * simplex->direction[one->column] / one->size;
    return count;
}

/*
 * Passes candidates in groups of nearly equal ratio (Harris), for as long as flipping them all
 * leaves some violation. Those that it passed come first, and `flips` is their number. Returns the
 * largest of the next group; or NULL if all were passed, and then `left` is the violation that
 * remains.
 */
static const Candidate *test_ratios(Simplex *simplex, int count, double *left, int *flips)
{
    Candidate *all = simplex->candidates;
    for (*flips = 0; *flips < count;) {
        double limit = INFINITY;
        for (int i = *flips; i < count; i++)
            if (all[i].ratio < limit)
                limit = fmin(limit, all[i].ratio + DUAL_TOLERANCE / all[i].size);
        int end = *flips;
        int largest = end;
        double removed = 0;
        for (int i = *flips; i < count; i++) {
            if (all[i].ratio > limit)
                continue;
            Candidate one = all[i];
            all[i] = all[end];
            all[end] = one;
            removed += one.size * (simplex->upper[one.column] - simplex->lower[one.column]);
            largest = one.size > all[largest].size ? end : largest;
            end++;
        }
        host_work(simplex->host, 3 * (uint64_t)(count - *flips));
        if (!(removed < *left - PRIMAL_TOLERANCE))
            return &all[largest];
        *left -= removed;
        *flips = end;
    }
    return NULL;
}

static void flip(Simplex *simplex, int count)
{
    for (int i = 0; i < count; i++) {
        int column = simplex->candidates[i].column;
        double move =
            simplex->direction[column] * (simplex->upper[column] - simplex->lower[column]);
        simplex->direction[column] = (signed char)-simplex->direction[column];
        simplex->objective += move * simplex->reduced[column];
        basis_add_column(simplex, column, move);
    }
    factor_solve(&simplex->factor, simplex->by_row, simplex->by_slot, false);
    for (int slot = 0; slot < simplex->factor.slots; slot++)
        simplex->value[slot] -= simplex->by_slot[slot];
}

/* Moves the values by `step` of the entering column. Returns the weight of its new slot. */
static double update_slots(Simplex *simplex, int leaving, double step)
{
    double norm = 0;
    for (int row = 0; row < simplex->lp->row_count; row++) {
        simplex->by_row[row] = simplex->inverse_row[row];
        norm += simplex->inverse_row[row] * simplex->inverse_row[row];
    }
    factor_solve(&simplex->factor, simplex->by_row, simplex->by_slot, false);
    double inverse = 1 / simplex->pivot_column[leaving];
    for (int slot = 0; slot < simplex->factor.slots; slot++) {
        double share = simplex->pivot_column[slot] * inverse;
        double weight = simplex->weight[slot] + share * (share * norm - 2 * simplex->by_slot[slot]);
        double least = share * share * MIN_WEIGHT_SHARE + MIN_WEIGHT;
        simplex->weight[slot] = weight > least ? weight : least;
        simplex->value[slot] -= step * simplex->pivot_column[slot];
    }
    return fmax(norm * inverse * inverse, MIN_WEIGHT);
}

/* Returns false if the factors need renewing. */
static bool exchange(Simplex *simplex, int slot, bool to_upper, int entering)
{
    Factor *factor = &simplex->factor;
    int leaving = factor->column_of[slot];
    basis_add_column(simplex, entering, 1);
    factor_solve(factor, simplex->by_row, simplex->pivot_column, true);
    double pivot = simplex->pivot_column[slot];
    if (!(pivot / simplex->pivot_row[entering] > 0.5))
        return false;

    /*
     * The reduced cost may have the wrong sign within its tolerance. We shift the cost to make it
     * 0.
     */
    if (simplex->reduced[entering] * simplex->direction[entering] > 0) {
        simplex->cost[entering] -= simplex->reduced[entering];
        simplex->reduced[entering] = 0;
    }
    double bound = to_upper ? simplex->slot_upper[slot] : simplex->slot_lower[slot];
    double step = (simplex->value[slot] - bound) / pivot;
    double weight = update_slots(simplex, slot, step);
    simplex->objective += step * simplex->reduced[entering];
    double dual_step = simplex->reduced[entering] / simplex->pivot_row[entering];
    for (int column = 0; column < simplex->columns; column++)
        simplex->reduced[column] -= dual_step * simplex->pivot_row[column];
    simplex->reduced[leaving] = -dual_step;

    simplex->value[factor->slots] = nonbasic_value(simplex, entering) + step;
    basis_make_basic(simplex, factor->slots, entering, weight);
    basis_make_nonbasic(simplex, leaving, to_upper);
    simplex->value[slot] = simplex->slot_lower[slot] = simplex->slot_upper[slot] = 0;
    host_work(simplex->host, 3 * (uint64_t)simplex->columns + 5 * (uint64_t)factor->slots);
    return factor_update(factor, slot, entering, pivot) &&
           factor->slots < factor->rows + FACTOR_UPDATES;
}

/* With every candidate flipped the row is still violated, so the dual objective falls for ever. */
static double follow_ray(const Simplex *simplex, int count, double left, double cutoff)
{
    double step = 0;
    for (int i = 0; i < count; i++)
        step = fmax(step, simplex->candidates[i].ratio);
    return step + (2 * fmax(0, simplex->objective - cutoff) + 1) / left;
}

#ifndef NDEBUG
/* Whether no nonbasic variable could raise the objective, which every pivot must keep true. */
static bool is_dual_feasible(const Simplex *simplex)
{
    for (int column = 0; column < simplex->columns; column++)
        if (simplex->reduced[column] * simplex->direction[column] >
            DUAL_DRIFT * (1 + fabs(simplex->objective)))
            return false;
    return true;
}
#endif

static LpOutcome iterate(Simplex *simplex, LpLimits *limits, double *ray)
{
    basis_restart(simplex);
    for (bool is_fresh = true;; limits->iterations--) {
        if (!isfinite(simplex->objective))
            return LP_FAILED;
        assert(is_dual_feasible(simplex));
        int slot = choose_leaving(simplex);
        if (slot == DEAD)
            return LP_OPTIMAL;
        if (simplex->objective < limits->cutoff - simplex->perturbation * simplex->columns)
            return LP_CUT_OFF;
        if (limits->iterations <= 0 || host_now(simplex->host) >= limits->deadline)
            return LP_STOPPED;

        double amount = violation(simplex, slot);
        factor_inverse_row(&simplex->factor, slot, simplex->inverse_row);
        basis_multiply_rows(simplex, simplex->inverse_row);
        int count = list_candidates(simplex, amount > 0 ? 1 : -1);
        int flips = 0;
        double left = fabs(amount);
        const Candidate *entering = test_ratios(simplex, count, &left, &flips);
        if (!entering) {
            *ray = copysign(follow_ray(simplex, count, left, limits->cutoff), -amount);
            return LP_CUT_OFF;
        }
        if (flips > 0)
            flip(simplex, flips);
        bool was_fresh = is_fresh;
        int slots = simplex->factor.slots;
        is_fresh = !exchange(simplex, slot, amount > 0, entering->column);
        if (was_fresh && simplex->factor.slots == slots)
            return LP_FAILED;
        if (is_fresh)
            basis_restart(simplex);
    }
}

LpOutcome simplex_solve(Host *host, Lp *lp, LpLimits limits)
{
    HostMark mark = host_mark(host);
    Simplex simplex = basis_new(host, lp);
    limits.iterations = (int)fmin(limits.iterations, MAX_PIVOTS_PER_ROW * (lp->row_count + 10.0));
    double ray = 0;
    LpOutcome outcome = iterate(&simplex, &limits, &ray);

    /* This near to the cutoff, the perturbation may be all that keeps the bound above it. */
    if (outcome == LP_OPTIMAL &&
        simplex.objective < limits.cutoff + NEAR_CUTOFF * PERTURBATION * simplex.columns) {
        basis_set_costs(&simplex, 0);
        outcome = iterate(&simplex, &limits, &ray);
    }
    if (outcome != LP_FAILED)
        basis_write_solution(&simplex, ray);
    if (outcome == LP_CUT_OFF)
        lp->objective = fmin(lp->objective, limits.cutoff);
    host_release(host, mark);
    return outcome;
}
