/*
 * The branches of a best-first proof. All goals become one: the greatest value, where value is
 * prize, profit, or length with its sign turned. The proven bound is the highest over the open
 * branches, the closed ones and the incumbent's own route.
 */
#ifndef ORIENTEERING_PROOF_OPEN_LIST_H
#define ORIENTEERING_PROOF_OPEN_LIST_H

#include "base/heap.h"
#include "proof/proof.h"

typedef struct {
    Incumbent *incumbent;
    const Improver *improver; /* may be NULL */
    double began, deadline;
    double improving; /* seconds that the improver has had */
    Heap open;        /* keyed by minus the bound */
    void **branches;
    int branch_count, branch_room;
    bool wants_lines; /* see BranchNode.slope */
    double closed;    /* the highest bound on anything that was set aside */
} OpenList;

/* Turns a prize or length into a value, and back. */
static inline double signed_value(const Problem *problem, double figure)
{
    return problem->goal == GOAL_QUOTA ? -figure : figure;
}

OpenList open_list_new(Incumbent *incumbent, const Improver *improver, double deadline);

/* The gap is closed, or the deadline has come. */
bool open_list_is_over(const OpenList *open_list);

/* Whether a branch with this bound needs no more work. */
bool open_list_prunes(const OpenList *open_list, double bound);

/* Of the incumbent's route; -INFINITY if it has none. */
double open_list_incumbent_value(const OpenList *open_list);

/* The highest bound that is pruned, given one that is not. `floor` is below every route's value. */
double open_list_cutoff(const OpenList *open_list, double bound, double floor);

void open_list_open(OpenList *open_list, void *branch, double bound);
void open_list_close(OpenList *open_list, double bound);

/* Takes out the branch with the highest bound; NULL if there is none or the proof is over. */
void *open_list_take(OpenList *open_list);

/* Proves what holds now, given the bound of the branch that is out, or -INFINITY if none is. */
void open_list_publish(OpenList *open_list, double taken);

/* Whether the improver is due another hint, and the way to give it one. */
bool open_list_wants_hint(const OpenList *open_list);
void open_list_hint(OpenList *open_list, const Solution *hint);

#endif
