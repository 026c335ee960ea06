/* The one definition of vehicles that are alike, so that a method needs to try only one of them. */
#include "model/problem.h"

#include <string.h>

static bool have_same_end(const Problem *problem, int a, int b)
{
    return problem_is_free(problem, a) == problem_is_free(problem, b) &&
           (problem_is_free(problem, a) || problem_same_place(problem, a, b));
}

/* This tells 0 from -0, which at worst splits a class in two. */
static bool have_same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

/* A vehicle with locked visits is like no other. */
static bool have_same_limits(const Vehicle *a, const Vehicle *b)
{
#define IS_SAME(type, name, feature) have_same_bytes(&a->name, &b->name, sizeof(type)) &&
    return VEHICLE_FIELDS(IS_SAME) a->locked_count == 0;
#undef IS_SAME
}

/* One site for each skill that is asked for. The list ends with START. */
static int *sites_of_skills(Host *host, const Problem *problem)
{
    int rows = 0;
    for (int site = problem_first_site(problem); problem->skill && site < problem->node_count;
         site++)
        rows = problem->skill[site] >= rows ? problem->skill[site] + 1 : rows;
    int *sites = HOST_NEW(host, int, rows + 1);
    for (int site = problem_first_site(problem); rows > 0 && site < problem->node_count; site++) {
        if (problem->skill[site] != ANY_VEHICLE)
            sites[problem->skill[site]] = site;
        host_work(host, 3);
    }
    int count = 0;
    for (int row = 0; row < rows; row++)
        if (sites[row] != START)
            sites[count++] = sites[row];
    sites[count] = START;
    return sites;
}

static bool have_same_skills(Host *host, const Problem *problem, const int *sites, int a, int b)
{
    for (; *sites != START; sites++) {
        host_work(host, 4);
        if (problem_allows(problem, a, *sites) != problem_allows(problem, b, *sites))
            return false;
    }
    return true;
}

int *problem_vehicle_classes(Host *host, const Problem *problem)
{
    int *class_of = HOST_NEW(host, int, problem->vehicle_count);
    int *skill_sites = sites_of_skills(host, problem);
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        int first = 0;
        while (first < vehicle &&
               !(class_of[first] == first &&
                 have_same_limits(&problem->vehicles[first], &problem->vehicles[vehicle]) &&
                 have_same_end(problem, 2 * first + START, 2 * vehicle + START) &&
                 have_same_end(problem, 2 * first + FINISH, 2 * vehicle + FINISH) &&
                 have_same_skills(host, problem, skill_sites, first, vehicle)))
            first++;
        class_of[vehicle] = first;
        host_work(host, 5 * (uint64_t)first);
    }
    host_free(host, skill_sites);
    return class_of;
}
