/* The filter's rough distances, between one node and all candidates. */
#include "search/fleet/filter.h"

/* A float can hold the square of a scaled coordinate up to this size. */
#define MAX_COORDINATE 1e15

static inline float rough_coordinate(const Filter *filter, int node, int axis)
{
    const Problem *problem = filter->step->fleet->problem;
    double value =
        (problem_point(problem, node)[axis] - problem_point(problem, filter->seed)[axis]) *
        filter->length_scale;
    value = value < MAX_COORDINATE ? value : MAX_COORDINATE;
    return (float)(value > -MAX_COORDINATE ? value : -MAX_COORDINATE);
}

void filter_set_places(Filter *filter, int seed)
{
    const Step *step = filter->step;
    filter->seed = seed;
    filter->row_count = 0;
    for (int lane = 0; lane < filter->lanes; lane++) {
        int site = step_candidate(step, lane);
        for (int axis = 0; axis < filter->axis_count; axis++)
            filter->axes[axis][lane] = rough_coordinate(filter, site, axis);
        filter->column[lane] = step->fleet->distances.column[site];
    }
    host_work(step->fleet->host, (uint64_t)filter->lanes * (2 + 2 * (uint64_t)filter->axis_count));
}

static inline void chords(float *restrict row, const Filter *restrict filter, float x, float y,
                          float z, int lanes, bool in_plane)
{
    for (size_t block = 0; block < (size_t)lanes; block += BLOCK) {
        for (size_t i = 0; i < BLOCK; i++) {
            float dx = filter->axes[0][block + i] - x;
            float dy = filter->axes[1][block + i] - y;
            float dz = filter->axes[2][block + i] - z;
            row[block + i] = sqrtf(in_plane ? dx * dx + dy * dy : dx * dx + dy * dy + dz * dz);
        }
    }
}

VECTORISED static void measure_chords(const Filter *filter, int node, int lanes, float *row)
{
    const Fleet *fleet = filter->step->fleet;
    float x = rough_coordinate(filter, node, 0);
    float y = filter->axis_count > 1 ? rough_coordinate(filter, node, 1) : 0;
    if (filter->axis_count <= 2)
        chords(row, filter, x, y, 0, lanes, true);
    else
        chords(row, filter, x, y, rough_coordinate(filter, node, 2), lanes, false);
    host_work(fleet->host, 14 + (uint64_t)lanes / 2);
}

static void look_up_costs(const Filter *filter, const double *costs, int lanes, float *row)
{
    const Fleet *fleet = filter->step->fleet;
    double scale = filter->length_scale;

    /* Compilers gather four at a time into one vector. */
    for (size_t lane = 0; lane < (size_t)lanes; lane += 4) {
        const int *column = filter->column + lane;
        double four[4] = {costs[column[0]], costs[column[1]], costs[column[2]], costs[column[3]]};
        for (size_t i = 0; i < 4; i++) {
            double scaled = four[i] * scale;
            row[lane + i] = (float)(scaled < NOTHING ? scaled : NOTHING);
        }
    }
    host_work(fleet->host, 8 + (uint64_t)lanes * (1 + fleet->distances.ticks) / 3);
}

const float *filter_measure_row(Filter *filter, int node, int lanes, bool outwards)
{
    const Step *step = filter->step;
    const Fleet *fleet = step->fleet;
    float *row = filter->rows + (size_t)filter->row_count++ * (size_t)filter->lanes;
    if (problem_is_free(fleet->problem, node)) {
        for (int lane = 0; lane < lanes; lane++)
            row[lane] = 0;
    } else if (filter->axis_count > 0) {
        measure_chords(filter, node, lanes, row);
    } else if (fleet->distances.outward) {
        look_up_costs(filter, (outwards ? distances_from : distances_into)(&fleet->distances, node),
                      lanes, row);
    } else {
        for (int lane = 0; lane < lanes; lane++) {
            int site = step_candidate(step, lane);
            row[lane] =
                rough(filter->length_scale * (outwards ? fleet_distance(fleet, node, site)
                                                       : fleet_distance(fleet, site, node)));
        }
        host_work(fleet->host, (uint64_t)lanes * fleet->distances.ticks);
    }
    return row;
}
