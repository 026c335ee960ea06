/*
 * Branch and bound on moats. A node that its moats do not prune is split on a ball of sites, which
 * its routes either skip or enter. That closes the gap that clusters and small budgets leave, at
 * near-linear cost for each node.
 */
#include "proof/moats/branch_and_bound.h"

#include "proof/moats/subgradient.h"
#include "proof/moats/ball.h"
#include "proof/legs.h"

/* Splitting has stalled if twice the time leaves more than this share of the gap. */
#define STALLED_SHARE 0.6
#define MIN_SPLITS_PER_REVIEW 4

struct MoatSearch {
    OpenList open_list;
    Solution hint;
    double root_bound;
};

typedef struct {
    double min_seconds;
    double began, due;
    double gap; /* at the last review */
    int splits; /* since then */
} Review;

static double gap_left(const OpenList *open_list)
{
    const Incumbent *incumbent = open_list->incumbent;
    double bound = signed_value(incumbent->problem, incumbent->bound);
    bool has_target = incumbent->found || incumbent->has_cutoff;
    return has_target ? bound - open_list_cutoff(open_list, bound, 0) : fabs(bound);
}

static bool has_stalled(Review *review, const OpenList *open_list)
{
    double now = host_now(open_list->incumbent->host);
    bool first = review->gap == 0;
    if (!first && (++review->splits < MIN_SPLITS_PER_REVIEW || now < review->due))
        return false;

    double before = review->gap;
    review->began = first ? now : review->began;
    review->due = now + fmax(review->min_seconds, now - review->began);
    review->gap = gap_left(open_list);
    review->splits = 0;
    return !first && review->gap > STALLED_SHARE * before;
}

static void reopen(OpenList *open_list, BranchNode *branch)
{
    if (branch)
        open_list_open(open_list, branch, branch->bound);
}

static void split(OpenList *open_list, BranchNode *branch)
{
    const Incumbent *incumbent = open_list->incumbent;
    Ball ball = {.holds = HOST_NEW(incumbent->host, bool, branch->count)};
    if (__builtin_popcount(branch->balls) < MAX_BALLS && ball_choose(incumbent, branch, &ball)) {
        reopen(open_list, branch_node_skipping(incumbent, branch, &ball));
        reopen(open_list, branch_node_entering(incumbent, branch, &ball));
        branch_node_free(incumbent->host, branch);
    } else {
        reopen(open_list, branch); /* for a longer pass */
    }
    host_free(incumbent->host, ball.holds);
}

static const Technique technique = {"moats",
                                    FEATURES_OF_TOURS | FEATURE_POOLED_BUDGET | FEATURE_NETWORK};

MoatSearch *moat_search_new(Incumbent *incumbent, const Improver *improver, double deadline)
{
    Host *host = incumbent->host;
    if (!technique_begin(host, &technique, incumbent->problem) ||
        !legs_are_searchable(incumbent->problem))
        return NULL;
    MoatSearch *search = HOST_NEW(host, MoatSearch, 1);
    search->open_list = open_list_new(incumbent, improver, deadline);
    if (open_list_is_over(&search->open_list))
        return NULL;
    search->root_bound = incumbent->bound;
    search->hint = solution_new(host, incumbent->problem);
    reopen(&search->open_list, branch_node_new(incumbent));
    return search;
}

bool moat_search_run(MoatSearch *search, double min_seconds, double pause_at)
{
    OpenList *open_list = &search->open_list;
    Host *host = open_list->incumbent->host;
    host_begin_stage(host, technique.name);
    Review review = {.min_seconds = min_seconds};
    bool stalled = false;
    for (BranchNode *branch = NULL;
         !stalled && host_now(host) < pause_at && (branch = open_list_take(open_list));) {
        bool is_spent =
            !open_list_prunes(open_list, branch->bound) && !subgradient_tighten(open_list, branch);
        if (branch->depth == 0)
            search->root_bound = signed_value(open_list->incumbent->problem, branch->bound);
        if (!is_spent && !open_list_prunes(open_list, branch->bound) &&
            open_list_wants_hint(open_list)) {
            branch_node_hint(open_list->incumbent, branch, &search->hint);
            open_list_hint(open_list, &search->hint);
        }

        if (open_list_prunes(open_list, branch->bound)) {
            open_list_close(open_list, branch->bound);
            branch_node_free(host, branch);
        } else if (is_spent || open_list_is_over(open_list) || has_stalled(&review, open_list)) {
            reopen(open_list, branch);
            stalled = true;
        } else {
            split(open_list, branch);
        }
        open_list_publish(open_list, -INFINITY);
    }
    return !stalled && open_list->open.count > 0;
}

double moat_search_root_bound(const MoatSearch *search)
{
    return search->root_bound;
}

void branch_on_moats(Incumbent *incumbent, const Improver *improver, double min_seconds,
                     double deadline)
{
    MoatSearch *search = moat_search_new(incumbent, improver, deadline);
    if (search)
        moat_search_run(search, min_seconds, INFINITY);
}
