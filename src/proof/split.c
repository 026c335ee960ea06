/*
 * Branch and bound over regions. A region whose moats do not settle it is split on a ball of sites,
 * which its routes either skip or enter. That closes the gap that clusters and small budgets leave,
 * at near-linear cost for each branch.
 */
#include "proof/split.h"

#include "proof/ascent.h"
#include "proof/ball.h"
#include "proof/legs.h"

/* Splitting has stalled if twice the time leaves more than this share of the gap. */
#define STALLED_SHARE 0.6
#define LEAST_SPLITS_PER_REVIEW 4

typedef struct {
    double patience;
    double began, due;
    double gap; /* at the last review */
    int splits; /* since then */
} Review;

static double gap_left(const Frontier *frontier)
{
    const Standing *standing = frontier->standing;
    double bound = signed_value(standing->problem, standing->bound);
    return standing->found ? bound - frontier_cutoff(frontier, bound, 0) : fabs(bound);
}

static bool has_stalled(Review *review, const Frontier *frontier)
{
    double now = host_now(frontier->standing->host);
    bool first = review->gap == 0;
    if (!first && (++review->splits < LEAST_SPLITS_PER_REVIEW || now < review->due))
        return false;

    double before = review->gap;
    review->began = first ? now : review->began;
    review->due = now + fmax(review->patience, now - review->began);
    review->gap = gap_left(frontier);
    review->splits = 0;
    return !first && review->gap > STALLED_SHARE * before;
}

static void reopen(Frontier *frontier, Region *region)
{
    if (region)
        frontier_open(frontier, region, region->bound);
}

static void split(Frontier *frontier, Region *region)
{
    const Standing *standing = frontier->standing;
    Ball ball = {.holds = HOST_NEW(standing->host, bool, region->count)};
    if (__builtin_popcount(region->groups) < MAX_GROUPS && ball_choose(standing, region, &ball)) {
        reopen(frontier, region_skipping(standing, region, &ball));
        reopen(frontier, region_entering(standing, region, &ball));
        region_free(standing->host, region);
    } else {
        reopen(frontier, region); /* for a longer ascent */
    }
    host_free(standing->host, ball.holds);
}

void split_and_ascend(Standing *standing, const Improver *improver, double patience,
                      double deadline)
{
    Host *host = standing->host;
    Frontier frontier = frontier_new(standing, improver, deadline);
    if (frontier_is_over(&frontier) || !legs_are_searchable(standing->problem))
        return;

    Review review = {.patience = patience};
    Route hint = route_new(host, standing->problem);
    reopen(&frontier, region_new(standing));
    for (Region *region = NULL; (region = frontier_take(&frontier));) {
        if (!frontier_settles(&frontier, region->bound) && !ascent_tighten(&frontier, region))
            return;
        if (!frontier_settles(&frontier, region->bound) && frontier_wants_hint(&frontier)) {
            region_hint(standing, region, &hint);
            frontier_hint(&frontier, &hint);
        }

        if (frontier_settles(&frontier, region->bound)) {
            frontier_close(&frontier, region->bound);
            region_free(host, region);
        } else if (frontier_is_over(&frontier) || has_stalled(&review, &frontier)) {
            return;
        } else {
            split(&frontier, region);
        }
        frontier_publish(&frontier, -INFINITY);
    }
}
