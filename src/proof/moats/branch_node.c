#include "proof/moats/branch_node.h"

#include "proof/route_reach.h"
#include "proof/open_list.h"
#include "proof/lagrangian.h"

/* This is the work of copying a site's record. */
#define SITE_TICKS 10

/* This share of a chord is far more than its rounding error. */
#define CHORD_ERROR 1e-9

/* We can rule sites out by distance if there is one path, and chords bound its legs. */
static bool has_reach(const Problem *problem)
{
    return problem->vehicle_count == 1 && problem->space != SPACE_MATRIX;
}

BranchNode *branch_node_new(const Incumbent *incumbent)
{
    Host *host = incumbent->host;
    const Problem *problem = incumbent->problem;
    BranchNode *branch = HOST_NEW(host, BranchNode, 1);
    *branch = (BranchNode){.members = HOST_NEW(host, BranchSite, problem->node_count),
                           .bound = signed_value(problem, incumbent->bound)};
    HostMark mark = host_mark(host);
    Reach reach = has_reach(problem) ? route_reach_of_path(host, problem, 0) : (Reach){0};
    const double *costs = problem->vehicle_count > 1 ? route_reach_lengths(host, problem) : NULL;
    double limit = route_reach_limit(incumbent);
    for (int node = 0; node < problem->node_count; node++) {
        BranchSite member = {.node = node};
        if (reach.before) {
            member.before = reach.before[node];
            member.after = reach.after[node];
        }
        double cost = costs ? costs[node] : member.before + member.after;
        if (problem_is_mandatory(problem, node) || cost <= limit)
            branch->members[branch->count++] = member;
        host_work(host, SITE_TICKS);
    }
    host_release(host, mark);
    return branch;
}

void branch_node_free(Host *host, BranchNode *branch)
{
    host_free(host, branch->links);
    host_free(host, branch->members);
    host_free(host, branch);
}

Problem branch_node_problem(const Incumbent *incumbent, const BranchNode *branch)
{
    if (branch->count == incumbent->problem->node_count)
        return *incumbent->problem;
    int *nodes = HOST_NEW(incumbent->host, int, branch->count);
    for (int i = 0; i < branch->count; i++)
        nodes[i] = branch->members[i].node;
    Problem problem = problem_subset(incumbent->host, incumbent->problem, nodes, branch->count);
    host_free(incumbent->host, nodes);
    return problem;
}

void branch_node_hint(const Incumbent *incumbent, const BranchNode *branch, Solution *hint)
{
    int terminals = problem_first_site(incumbent->problem);
    int *ranked = HOST_NEW(incumbent->host, int, branch->count);
    for (int i = terminals; i < branch->count; i++) {
        const BranchSite *site = &branch->members[i];
        if (site->anchor || site->visits[0] + site->visits[1] > 1)
            ranked[site->rank] = site->node;
        host_work(incumbent->host, SITE_TICKS);
    }
    hint->count = 0;
    hint->nodes[hint->count++] = START;
    for (int i = 1; i < branch->count; i++) {
        int node = ranked[(branch->members[START].rank + i) % branch->count];
        if (node != START)
            hint->nodes[hint->count++] = node;
        host_work(incumbent->host, 3);
    }
    for (int terminal = FINISH; terminal < terminals; terminal++)
        hint->nodes[hint->count++] = terminal;
    host_free(incumbent->host, ranked);
}

static void keep_links(Host *host, BranchNode *part, const BranchNode *branch,
                       const int *renumbered)
{
    part->links = host_alloc(host, (size_t)branch->link_count, sizeof *part->links);
    part->link_count = 0;
    for (int link = 0; link < branch->link_count; link++) {
        int *ends = part->links[part->link_count];
        ends[0] = renumbered[branch->links[link][0]];
        ends[1] = renumbered[branch->links[link][1]];
        part->link_count += ends[0] >= 0 && ends[1] >= 0;
        host_work(host, SITE_TICKS);
    }
}

/*
 * Makes a child without the dropped sites. If `entered` is given, its routes must enter that ball.
 */
static BranchNode *narrow(const Incumbent *incumbent, const BranchNode *branch, const bool *dropped,
                          const Ball *entered)
{
    Host *host = incumbent->host;
    int *renumbered = HOST_NEW(host, int, branch->count);
    uint32_t ball = entered ? branch->balls + 1 : 0;
    BranchNode *part = HOST_NEW(host, BranchNode, 1);
    *part = (BranchNode){.balls = branch->balls | ball,
                         .depth = branch->depth + 1,
                         .multiplier = branch->multiplier,
                         .bound = branch->bound};
    for (int i = 0; i < branch->count; i++)
        renumbered[i] = dropped[i] ? -1 : part->count++;

    part->members = HOST_NEW(host, BranchSite, part->count);
    uint32_t occupied = 0;
    bool possible = true;
    for (int i = 0; i < branch->count; i++) {
        host_work(host, SITE_TICKS);
        if (dropped[i]) {
            possible = possible && !problem_requires(incumbent->problem, branch->members[i].node);
            continue;
        }
        BranchSite *member = &part->members[renumbered[i]];
        *member = branch->members[i];
        member->balls |= entered && entered->holds[i] ? ball : 0;
        member->anchor |= entered && entered->centre == i;
        occupied |= member->balls;
    }
    keep_links(host, part, branch, renumbered);
    host_free(host, renumbered);

    /* The incumbent began with the one route that visits no site. */
    if (possible && occupied == part->balls && part->count > problem_first_site(incumbent->problem))
        return part;
    branch_node_free(host, part);
    return NULL;
}

BranchNode *branch_node_skipping(const Incumbent *incumbent, const BranchNode *branch,
                                 const Ball *ball)
{
    return narrow(incumbent, branch, ball->holds, NULL);
}

/* Marks the sites that lie too far from the ball to share a route with it. */
static void mark_distant(const Incumbent *incumbent, const BranchNode *branch, const Ball *ball,
                         bool *distant)
{
    const Problem *problem = incumbent->problem;
    double before = INFINITY;
    double after = INFINITY;
    for (int i = 0; i < branch->count; i++) {
        if (ball->holds[i]) {
            before = fmin(before, branch->members[i].before);
            after = fmin(after, branch->members[i].after);
        }
        host_work(incumbent->host, 2);
    }

    /* Rounding saves under half a unit a leg. */
    double play = problem->round_legs ? 0.5 * (branch->count + 1) : 0;
    double limit = route_reach_limit(incumbent);
    int centre = branch->members[ball->centre].node;
    for (int i = problem_first_site(problem); i < branch->count; i++) {
        const BranchSite *site = &branch->members[i];
        double chord = problem_chord(problem, centre, site->node) * (1 - CHORD_ERROR);
        double between = problem_leg_lower_bound(problem, fmax(0, chord - ball->radius - play));
        distant[i] =
            !ball->holds[i] && between + fmin(before + site->after, site->before + after) > limit;
        host_work(incumbent->host, SITE_TICKS + (uint64_t)problem->dimensions);
    }
}

BranchNode *branch_node_entering(const Incumbent *incumbent, const BranchNode *branch,
                                 const Ball *ball)
{
    bool *distant = HOST_NEW(incumbent->host, bool, branch->count);
    if (has_reach(incumbent->problem))
        mark_distant(incumbent, branch, ball, distant);
    BranchNode *part = narrow(incumbent, branch, distant, ball);
    host_free(incumbent->host, distant);
    return part;
}
