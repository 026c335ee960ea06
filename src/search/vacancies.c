#include "search/vacancies.h"

/* A matrix has no geometry to prune by: its sites lie at one point of a line. */
static KdTree *index_sites(Host *host, const Problem *problem, const int *sites, int count)
{
    if (problem->space != SPACE_MATRIX)
        return kdtree_build(host, problem->coordinates, problem->dimensions, sites, count);
    return kdtree_build(host, HOST_NEW(host, double, problem->node_count), 1, sites, count);
}

static void summarise(Vacancies *vacancies, int cell)
{
    const KdTree *tree = vacancies->tree;
    double richest = 0;
    double quickest = INFINITY;
    if (cell < tree->first_leaf) {
        size_t child = 2 * (size_t)cell;
        richest = fmax(vacancies->richest[child], vacancies->richest[child + 1]);
        quickest = fmin(vacancies->quickest[child], vacancies->quickest[child + 1]);
    } else {
        for (int slot = tree->cells[cell].begin; slot < tree->cells[cell].end; slot++) {
            if (vacancies->taken[slot])
                continue;
            richest = fmax(richest, vacancies->problem->prize[tree->items[slot]]);
            quickest = fmin(quickest, problem_service(vacancies->problem, tree->items[slot]));
        }
    }
    vacancies->richest[cell] = richest;
    vacancies->quickest[cell] = quickest;
    host_work(vacancies->host, cell < tree->first_leaf ? 10 : 60);
}

Vacancies vacancies_new(Host *host, const Problem *problem, const int *sites, int count)
{
    Vacancies vacancies = {.host = host, .problem = problem};
    vacancies.tree = index_sites(host, problem, sites, count);
    int cells = 2 * vacancies.tree->first_leaf;
    vacancies.slot = HOST_NEW(host, int, problem->node_count);
    vacancies.taken = HOST_NEW(host, bool, count);
    vacancies.richest = HOST_NEW(host, double, cells);
    vacancies.quickest = HOST_NEW(host, double, cells);
    for (int slot = 0; slot < count; slot++)
        vacancies.slot[vacancies.tree->items[slot]] = slot;
    for (int cell = cells - 1; cell > 0; cell--)
        summarise(&vacancies, cell);
    return vacancies;
}

void vacancies_take(Vacancies *vacancies, int site)
{
    const KdTree *tree = vacancies->tree;
    int slot = vacancies->slot[site];
    vacancies->taken[slot] = true;
    int cell = 1;
    while (cell < tree->first_leaf)
        cell = 2 * cell + (slot >= tree->cells[2 * (size_t)cell].end);
    for (; cell > 0; cell /= 2)
        summarise(vacancies, cell);
}

typedef struct {
    const Vacancies *vacancies;
    int ends[2];
    double leg, slack;
    Vacancy best;
} Query;

static bool is_free_end(const Query *query, int end)
{
    const Problem *problem = query->vacancies->problem;
    return problem->space == SPACE_MATRIX || (problem->free_finish && query->ends[end] == FINISH);
}

static double least_detour_to_cell(const Query *query, int cell)
{
    const Vacancies *vacancies = query->vacancies;
    const Problem *problem = vacancies->problem;
    double detour = vacancies->quickest[cell] - query->leg;
    for (int end = 0; end < 2; end++)
        if (!is_free_end(query, end))
            detour += problem_leg_floor(
                problem,
                sqrt(kdtree_gap(vacancies->tree, cell, problem_point(problem, query->ends[end]))));
    return detour;
}

/* Detours below zero, from rounding or shortcuts, count as zero: the first such site wins. */
static bool could_win(const Query *query, double detour, double prize)
{
    return prize > 0 && detour <= query->slack && isfinite(detour) &&
           (query->best.site < 0 || fmax(detour, 0) / prize < query->best.detour_per_prize);
}

static void weigh_site(Query *query, int site)
{
    const Problem *problem = query->vacancies->problem;
    double prize = problem->prize[site];
    double fixed = problem_service(problem, site) - query->leg;
    if (problem->space == SPACE_SPHEROID) {
        double least = fixed;
        for (int end = 0; end < 2; end++)
            if (!is_free_end(query, end))
                least += problem_leg_floor(problem, problem_chord(problem, query->ends[end], site));
        if (!could_win(query, least, prize))
            return;
    }
    double detour = problem_leg(problem, query->ends[0], site) +
                    problem_leg(problem, site, query->ends[1]) + fixed;
    host_work(query->vacancies->host, 2 * problem_leg_ticks(problem));
    if (could_win(query, detour, prize))
        query->best = (Vacancy){site, detour, fmax(detour, 0) / prize};
}

Vacancy vacancies_best(const Vacancies *vacancies, int from, int to, double leg, double slack)
{
    const KdTree *tree = vacancies->tree;
    Query query = {vacancies, {from, to}, leg, slack, {.site = -1}};
    Keyed stack[KDTREE_STACK] = {{-INFINITY, 1}};
    stack[0].key = least_detour_to_cell(&query, 1);
    for (int depth = 1; depth > 0;) {
        Keyed top = stack[--depth];
        host_work(vacancies->host, 20 + 3 * (uint64_t)tree->dimensions);
        if (!could_win(&query, top.key, vacancies->richest[top.item]))
            continue;
        if (top.item < tree->first_leaf) {
            Keyed left = {least_detour_to_cell(&query, 2 * top.item), 2 * top.item};
            Keyed right = {least_detour_to_cell(&query, left.item + 1), left.item + 1};
            stack[depth++] = left.key <= right.key ? right : left;
            stack[depth++] = left.key <= right.key ? left : right;
            continue;
        }
        for (int slot = tree->cells[top.item].begin; slot < tree->cells[top.item].end; slot++)
            if (!vacancies->taken[slot])
                weigh_site(&query, tree->items[slot]);
    }
    return query.best;
}
