#include "model/problem.h"

#include <string.h>

static bool have_same_end(const Problem *problem, int a, int b)
{
    return problem_is_free(problem, a) == problem_is_free(problem, b) &&
           (problem_is_free(problem, a) || problem_same_place(problem, a, b));
}

/* A vehicle with locked visits is like no other. */
static bool have_same_limits(const Vehicle *a, const Vehicle *b)
{
#define IS_SAME(type, name, feature) memcmp(&a->name, &b->name, sizeof(type)) == 0 &&
    return VEHICLE_FIELDS(IS_SAME) a->locked_count == 0;
#undef IS_SAME
}

static bool have_same_skills(Host *host, const Problem *problem, int a, int b)
{
    for (int site = problem_first_site(problem); problem->skill && site < problem->node_count;
         site++) {
        host_work(host, 4);
        if (problem_allows(problem, a, site) != problem_allows(problem, b, site))
            return false;
    }
    return true;
}

int *problem_vehicle_classes(Host *host, const Problem *problem)
{
    int *class_of = HOST_NEW(host, int, problem->vehicle_count);
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        int first = 0;
        while (first < vehicle &&
               !(class_of[first] == first &&
                 have_same_limits(&problem->vehicles[first], &problem->vehicles[vehicle]) &&
                 have_same_end(problem, 2 * first + START, 2 * vehicle + START) &&
                 have_same_end(problem, 2 * first + FINISH, 2 * vehicle + FINISH) &&
                 have_same_skills(host, problem, first, vehicle)))
            first++;
        class_of[vehicle] = first;
        host_work(host, 5 * (uint64_t)first);
    }
    return class_of;
}
