/* Every figure of the outlook, held against every route that it speaks for. */
#include "ptas/outlook.h"
#include "support/test.h"
#include "support/trips.h"

#define SITES 7

typedef struct {
    Line line;
    Outlook outlook;
    int rank[MOST_TRIP_NODES];
    int detours_checked;
} Audit;

static double toll_at_detour(const Audit *audit, int site, int base)
{
    const Outlook *outlook = &audit->outlook;
    for (size_t i = outlook->first[base]; i < outlook->first[base + 1]; i++)
        if (outlook->detours[i].site == site)
            return outlook->detours[i].toll;
    return INFINITY;
}

/* Walks back from the finish, with the toll of what is left and its site of least rank. */
static void audit_route(void *context, const Tried *tried)
{
    Audit *audit = context;
    const Line *line = &audit->line;
    const Outlook *outlook = &audit->outlook;
    const int *nodes = tried->route.nodes;
    CHECK(outlook->bound >= tried->prize);

    double toll = outlook->rounding;
    int base = line->count;
    for (int i = tried->route.count - 2; i >= 0; i--) {
        int point = i > 0 ? audit->rank[nodes[i]] : line->count;
        toll += problem_leg(line->problem, nodes[i], nodes[i + 1]) +
                problem_service(line->problem, nodes[i + 1]) -
                outlook->price * line->problem->prize[nodes[i + 1]];
        if (i == 0 || point < base) {
            CHECK(outlook_toll(outlook, line, 0, point, base) <= toll);
            base = point;
        } else {
            CHECK(toll_at_detour(audit, point, base) <= toll);
            audit->detours_checked++;
        }
    }
}

static void no_route_pays_less_than_the_outlook_says(Host *host)
{
    Audit audit = {0};
    for (uint64_t seed = 0; seed < 300; seed++) {
        Shape shape = {.sites = SITES, .dimensions = 2 + (int)(seed % 5 / 4)};
        shape.layout = (Layout)(seed % 3);
        shape.prizes = seed % 2 ? PRIZES_UNIT : PRIZES_FRACTIONAL;
        shape.service = seed % 7 == 0;
        Problem *problem = ellipse_trip(host, &(Random){seed}, shape, seed % 4 ? 0.45 : 0.1);
        for (int node = 0; node < problem->node_count && shape.service; node++)
            problem->service[node] /= 10;
        double limit = problem_loose_budget(problem);
        audit.line = line_new(host, problem, pieces_of_problem(host, problem), limit, INFINITY, 0);
        audit.outlook = outlook_new(&audit.line, limit, INFINITY);
        for (int rank = 0; rank < audit.line.count; rank++)
            audit.rank[audit.line.node[rank]] = rank;
        if (audit.line.count > 0 && CHECK(audit.outlook.price > 0, "seed %d", (int)seed))
            each_route(problem, &problem->budget, audit_route, &audit);
    }
    CHECK(audit.detours_checked > 10000, "%d", audit.detours_checked);
}

int main(void)
{
    RUN(no_route_pays_less_than_the_outlook_says);
    return test_finish();
}
