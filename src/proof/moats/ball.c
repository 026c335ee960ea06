/*
 * At its best multiplier a bound by moats mixes a short route with one that is too long, and so
 * takes part of a distant cluster's prize for part of the way there. A good ball holds much prize
 * that only the long route collects, which is lost if the ball is skipped. It also lies far from
 * the short route, which must go that far if the ball is entered.
 */
#include "proof/moats/ball.h"

#include "base/sort.h"
#include "proof/lagrangian.h"

/* We try this many centres. Together they take about as long as a round of growth. */
#define CENTRES 8

typedef struct {
    Host *host;
    const Problem *problem;
    const BranchNode *branch;
    Keyed *around; /* the sites near the last centre, nearest first */
} Chooser;

static bool is_sure(const Chooser *chooser, int i)
{
    const BranchSite *member = &chooser->branch->members[i];
    return problem_is_mandatory(chooser->problem, member->node) ||
           (member->visits[0] > 0.5 && member->visits[1] > 0.5);
}

static double doubtful_prize(const Chooser *chooser, int i)
{
    const BranchSite *member = &chooser->branch->members[i];
    double doubt = fabs((double)member->visits[1] - member->visits[0]);
    return is_sure(chooser, i) ? 0 : doubt * chooser->problem->prize[member->node];
}

static double distance(const Chooser *chooser, int a, int b)
{
    const Problem *problem = chooser->problem;
    a = chooser->branch->members[a].node;
    b = chooser->branch->members[b].node;
    if (problem->space != SPACE_MATRIX)
        return problem_chord(problem, a, b);
    return fmin(problem_leg(problem, a, b), problem_leg(problem, b, a));
}

/* Lists the sites nearer than any that is surely visited. Returns that distance. */
static double look_around(Chooser *chooser, int centre, int *count)
{
    const BranchNode *branch = chooser->branch;
    double clearing = INFINITY;
    double farthest[MAX_BALLS] = {
        /*
         * the farthest site of each earlier ball; a ball that holds all of one would decide nothing
         */
        0};
    *count = 0;
    for (int i = 0; i < branch->count; i++) {
        if (i == FINISH && problem_has_free_finish(chooser->problem))
            continue;
        double gap = distance(chooser, centre, i);
        if (is_sure(chooser, i))
            clearing = gap < clearing ? gap : clearing;
        else if (gap < clearing)
            chooser->around[(*count)++] = (Keyed){gap, i};
        for (uint32_t balls = branch->members[i].balls; balls; balls &= balls - 1)
            farthest[__builtin_ctz(balls)] = fmax(farthest[__builtin_ctz(balls)], gap);
        host_work(chooser->host, 8 + (uint64_t)chooser->problem->dimensions);
    }
    for (int ball = 0; ball < __builtin_popcount(branch->balls); ball++)
        clearing = fmin(clearing, farthest[ball]);

    int kept = 0;
    for (int i = 0; i < *count; i++)
        if (chooser->around[i].key < clearing)
            chooser->around[kept++] = chooser->around[i];
    *count = kept;
    sort_keyed(chooser->host, chooser->around, (size_t)kept);
    return clearing;
}

/* Returns the score of the best ball around the centre, whose sites are the first in `around`. */
static double size_ball(Chooser *chooser, int centre, int *size)
{
    int count = 0;
    double clearing = look_around(chooser, centre, &count);
    double prize = 0;
    double best = 0;
    for (int i = 0; i < count; i++) {
        prize += doubtful_prize(chooser, chooser->around[i].item);
        double score =
            log(prize) + log(clearing - chooser->around[i].key); /* a product may overflow */
        if (i == 0 || score > best) {
            best = score;
            *size = i + 1;
        }
        host_work(chooser->host, 20);
    }
    return count > 0 ? best : -INFINITY;
}

bool ball_choose(const Incumbent *incumbent, const BranchNode *branch, Ball *ball)
{
    Host *host = incumbent->host;
    Chooser chooser = {host, incumbent->problem, branch, HOST_NEW(host, Keyed, branch->count)};
    double total = 0;
    for (int i = 0; i < branch->count; i++) {
        total += doubtful_prize(&chooser, i);
        host_work(host, 5);
    }

    /* The centres lie at even steps through the doubtful prize, which spreads them in space too. */
    double best = -INFINITY;
    double passed = 0;
    for (int i = 0, tried = 0; i < branch->count && total > 0; i++) {
        passed += doubtful_prize(&chooser, i);
        host_work(host, 5);
        if (passed / total * CENTRES <= tried + 0.5)
            continue;
        tried = (int)(passed / total * CENTRES + 0.5);
        int size = 0;
        double score = size_ball(&chooser, i, &size);
        if (score > best) {
            best = score;
            ball->centre = i;
        }
    }

    int size = 0;
    if (best > -INFINITY)
        size_ball(&chooser, ball->centre, &size);
    for (int i = 0; i < size; i++) {
        ball->holds[chooser.around[i].item] = true;
        ball->radius = chooser.around[i].key;
    }
    host_free(host, chooser.around);
    return size > 0;
}
