#include "problems.h"

#define MAX_NODES 24

typedef struct {
    const Problem *problem;
    double step[MAX_NODES][MAX_NODES];
    unsigned required;
    Optimum best;
} Enumeration;

/* In quadruple precision, so that the one rounding that matters is the last. */
static double prize_of(const Problem *problem, unsigned visited)
{
    Quadruple prize = 0;
    for (int node = 0; node < problem->node_count; node++)
        if (node < problem_first_site(problem) || visited >> node & 1)
            prize += problem->prize[node];
    return (double)prize;
}

static void consider(Enumeration *all, unsigned visited, double length)
{
    const Problem *problem = all->problem;
    double prize = prize_of(problem, visited);
    Optimum *best = &all->best;
    bool better = !best->found || length < best->length;
    if (problem->goal == GOAL_QUOTA)
        better = better && prize >= problem->quota;
    else if (best->found && prize != best->prize)
        better = prize > best->prize;
    if (better)
        *best = (Optimum){true, prize, .length = length};
}

static bool is_hopeless(const Enumeration *all, double length)
{
    if (all->problem->goal == GOAL_QUOTA)
        return all->best.found && length >= all->best.length;
    return length > problem_budget(all->problem) || isinf(length);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_NODES deep */
static void extend(Enumeration *all, int finish, int last, unsigned visited, double length)
{
    const Problem *problem = all->problem;
    if (is_hopeless(all, length))
        return;

    double ended = length + all->step[last][finish];
    if (finish + 1 < problem_first_site(problem))
        extend(all, finish + 2, finish + 1, visited, ended);
    else if (!is_hopeless(all, ended) && (visited & all->required) == all->required)
        consider(all, visited, ended);

    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        if (!(visited >> site & 1))
            extend(all, finish, site, visited | 1U << site, length + all->step[last][site]);
}

Optimum brute_force(const Problem *problem)
{
    Enumeration all = {.problem = problem};
    for (int to = 0; to < problem->node_count; to++) {
        for (int from = 0; from < problem->node_count; from++)
            all.step[from][to] = problem_leg(problem, from, to) + problem_service(problem, to);
        if (to >= problem_first_site(problem) && problem_requires(problem, to))
            all.required |= 1U << to;
    }
    extend(&all, FINISH, START, 0, problem_service(problem, START));
    return all.best;
}
