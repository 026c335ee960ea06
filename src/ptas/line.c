/*
 * One path is swept along its own direction (Theorem 3.1), and several along the direction of
 * Lemma 3.4 (Theorem 3.2). A piece that ends where it starts, or anywhere, has no direction and
 * needs none: its whole length is excess. No point is moved; ties on the axis go by node number.
 */
#include "ptas/line.h"

#include <string.h>

#include "core/sort.h"
#include "ptas/direction.h"

/* A wider margin than the lemma's makes for narrower windows, and draws are cheap. */
#define DIRECTION_DRAWS 16

/* Covers the rounding of positions on the axis, relative to the cost of a route. */
#define POSITION_ERROR 1e-12

Pieces pieces_of_problem(Host *host, const Problem *problem)
{
    int *ends = HOST_NEW(host, int, problem_first_site(problem));
    for (int terminal = 0; terminal < problem_first_site(problem); terminal++)
        ends[terminal] = terminal;
    return (Pieces){problem->path_count, ends};
}

static void offset_between(const Problem *problem, int from, int to, double *offset)
{
    for (int axis = 0; axis < problem->dimensions; axis++)
        offset[axis] = problem_point(problem, to)[axis] - problem_point(problem, from)[axis];
}

static double advance_between(const Problem *problem, const double *axis, int from, int to)
{
    double offset[MAX_DIMENSIONS];
    offset_between(problem, from, to, offset);
    return dot_product(offset, axis, problem->dimensions) / problem->speed;
}

static bool ends_anywhere(const Problem *problem, int finish)
{
    return problem->free_finish && finish == FINISH;
}

/* Returns the margin. */
static double choose_axis(Host *host, const Problem *problem, Pieces pieces, uint64_t seed,
                          double *axis)
{
    int dimensions = problem->dimensions;
    double *vectors = HOST_NEW(host, double, pieces.count *dimensions);
    Directions directions = {0, dimensions, vectors};
    for (const int *ends = pieces.ends; ends < pieces.ends + 2 * pieces.count; ends += 2) {
        double *vector = vectors + directions.count * dimensions;
        offset_between(problem, ends[0], ends[1], vector);
        directions.count += !ends_anywhere(problem, ends[1]) && normalize(vector, dimensions) > 0;
    }

    if (directions.count == 0)
        axis[0] = 1;
    else if (directions.count == 1)
        memcpy(axis, vectors, (size_t)dimensions * sizeof(double));
    else
        direction_find(host, &directions, &(Random){seed}, DIRECTION_DRAWS, axis);
    return direction_margin(&directions, axis);
}

static double least_detour(const Problem *problem, Pieces pieces, const double *direct, int site)
{
    double least = INFINITY;
    for (int piece = 0; piece < pieces.count; piece++) {
        const int *ends = pieces.ends + 2 * piece;
        least = fmin(least, problem_leg(problem, ends[0], site) + problem_service(problem, site) +
                                problem_leg(problem, site, ends[1]) +
                                problem_service(problem, ends[1]) - direct[piece]);
    }
    return least;
}

/* The sites inside some piece's ellipse, keyed by their detour. Returns their number. */
static int gather_sites(Host *host, const Problem *problem, Pieces pieces, const Line *line,
                        double limit, Keyed *sites)
{
    bool *is_end = HOST_NEW(host, bool, problem->node_count);
    for (int i = 0; i < 2 * pieces.count; i++)
        is_end[pieces.ends[i]] = true;

    int count = 0;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        double detour = least_detour(problem, pieces, line->direct, site);
        if (!is_end[site] && (line->straight + detour <= limit || problem_requires(problem, site)))
            sites[count++] = (Keyed){detour, site};
        host_work(host, 3 * (uint64_t)pieces.count * problem_leg_ticks(problem));
    }
    host_free(host, is_end);
    return count;
}

Line line_new(Host *host, const Problem *problem, Pieces pieces, double limit, int most,
              uint64_t seed)
{
    Line line = {.piece_count = pieces.count,
                 .finish = HOST_NEW(host, int, pieces.count),
                 .flipped = HOST_NEW(host, bool, pieces.count),
                 .direct = HOST_NEW(host, double, pieces.count),
                 .straight = problem_service(problem, START)};
    for (int piece = 0; piece < pieces.count; piece++) {
        const int *ends = pieces.ends + 2 * piece;
        line.direct[piece] =
            problem_leg(problem, ends[0], ends[1]) + problem_service(problem, ends[1]);
        line.straight += line.direct[piece];
    }

    Keyed *sites = HOST_NEW(host, Keyed, problem->node_count);
    line.count = gather_sites(host, problem, pieces, &line, limit, sites);
    if (line.count > most) {
        sort_keyed(host, sites, (size_t)line.count);
        line.count = most;
    }

    double axis[MAX_DIMENSIONS] = {0};
    line.margin = choose_axis(host, problem, pieces, seed, axis);
    for (int i = 0; i < line.count; i++) {
        sites[i].key = advance_between(problem, axis, START, sites[i].item);
        host_work(host, 10 + 2 * (uint64_t)problem->dimensions);
    }
    sort_keyed(host, sites, (size_t)line.count);
    line.node = HOST_NEW(host, int, line.count + pieces.count);
    line.x = HOST_NEW(host, double, line.count);
    for (int rank = 0; rank < line.count; rank++) {
        line.node[rank] = sites[rank].item;
        line.x[rank] = sites[rank].key;
    }
    host_free(host, sites);

    for (int piece = 0; piece < pieces.count; piece++) {
        const int *ends = pieces.ends + 2 * piece;
        double advance = advance_between(problem, axis, ends[0], ends[1]);
        bool free = ends_anywhere(problem, ends[1]);
        bool flipped = line.flipped[piece] = advance < 0 && !free;
        line.node[line.count + piece] = ends[flipped];
        line.finish[piece] = ends[!flipped];
        /* A free finish need not make good its steps back, so they cost half as much. */
        line.advance += free ? -limit : fabs(advance);
    }
    return line;
}

double line_widest_window(const Line *line, double limit)
{
    if (isinf(limit))
        return INFINITY;
    double rounding = 0;
    if (line->count > 0)
        rounding = POSITION_ERROR * (limit + fabs(line->x[0]) + fabs(line->x[line->count - 1]));
    return (limit - line->advance) / 2 + rounding;
}

/*
 * For one path the paper shows that the windows hold at most 4 E of length, E being the excess. For
 * several, let c be the margin. By the argument of Lemma 3.3, edges that gain less than c / 2 along
 * the axis for each unit of length sum to at most 8 E / c^2, and backward edges to B <= 2 E / c^2.
 * The windows are at most B wide in all, so the other edges in them gain at most (m + 1) B, and are
 * at most 2 (m + 1) B / c long. With the c of Lemma 3.4, delta' >= delta / (4608 m^5.5).
 */
double line_window_accuracy(const Line *line, double delta)
{
    double c = line->margin;
    if (line->piece_count == 1)
        return delta / 4;
    return delta / (8 / (c * c) + 4 * (line->piece_count + 1) / (c * c * c));
}
