/* The order of the objective's criteria, and the gap of a plan for profit. */
#include "model/incumbent.h"
#include "support/test.h"

static const PrizeProfile whole_prizes = {.least = 1};

static bool wins_by(Objective a, Objective b, int criterion)
{
    return objective_compare(&whole_prizes, &a, &b) == criterion &&
           objective_compare(&whole_prizes, &b, &a) == -criterion;
}

static Objective plan(int required, double prize, double cost, double travel, double on_duty,
                      double departures, double shift_starts, int vehicle_numbers)
{
    return (Objective){required, {prize, 0}, cost,         travel,
                       on_duty,  departures, shift_starts, .vehicle_numbers = vehicle_numbers};
}

static void each_criterion_outweighs_all_later_ones(Host *host)
{
    (void)host;
    Objective plain = plan(1, 50, 20, 10, 30, 5, 5, 3);
    CHECK(wins_by(plan(2, 0, 99, 99, 99, 99, 99, 99), plain, BY_REQUIRED));
    CHECK(wins_by(plan(1, 60, 29, 99, 99, 99, 99, 99), plain, BY_PROFIT));
    CHECK(wins_by(plan(1, 40, 10, 9, 99, 99, 99, 99), plain, BY_TRAVEL));
    CHECK(wins_by(plan(1, 50, 20, 10, 29, 99, 99, 99), plain, BY_DUTY));
    CHECK(wins_by(plan(1, 50, 20, 10, 30, 4, 99, 99), plain, BY_DEPARTURE));
    CHECK(wins_by(plan(1, 50, 20, 10, 30, 5, 4, 99), plain, BY_VEHICLES));
    CHECK(wins_by(plan(1, 50, 20, 10, 30, 5, 5, 2), plain, BY_VEHICLES));
    CHECK(wins_by(plain, plain, BY_NOTHING));
}

static void rounding_decides_last_and_a_huge_prize_hides_no_cost(Host *host)
{
    (void)host;
    Objective summed = {.travel = 0.1 + 0.2, .on_duty = 1};
    CHECK(wins_by(summed, (Objective){.travel = 0.3, .on_duty = 2}, BY_DUTY));
    CHECK(wins_by((Objective){.travel = 0.3, .on_duty = 1}, summed, BY_ROUNDING));
    CHECK(wins_by((Objective){.prize = {1e20, 0}, .cost = 1, .travel = 9},
                  (Objective){.prize = {1e20, 3}, .cost = 5}, BY_PROFIT));
}

/* A van at 0 pays its travel. Sites 2 and 3 are required, and sites 4 and 5 have prizes. */
static Incumbent *dispatch(Host *host, double prize)
{
    static double places[] = {0, 0, 10, 20, 5, 500};
    static bool required[] = {false, false, true, true, false, false};
    Problem *problem = HOST_NEW(host, Problem, 1);
    *problem = (Problem){.goal = GOAL_PROFIT,
                         .is_fleet = true,
                         .node_count = 6,
                         .dimensions = 1,
                         .coordinates = places,
                         .required = required,
                         .prize = HOST_NEW(host, double, 6)};
    problem->prize[4] = prize;
    problem->prize[5] = 10;
    problem_set_vehicles(host, problem, 1, INFINITY);
    problem->vehicles->costs.per_travel_time = 1;
    return incumbent_new(host, problem, 0.1);
}

static void a_status_needs_proof_of_the_required_sites(Host *host)
{
    Incumbent *incumbent = dispatch(host, 30);
    CHECK(incumbent->found && incumbent->required_bound == 2 && incumbent->bound == 40);
    CHECK(incumbent_offer(incumbent, &(Solution){(int[]){0, 4, 2, 1}, 4}));
    incumbent_prove_profit(incumbent, 1, 10);
    CHECK(incumbent_gap(incumbent) == 0 && !incumbent_gap_is_closed(incumbent));
    incumbent_prove_profit(incumbent, 2, -INFINITY);
    CHECK(incumbent->required_bound == 1 && incumbent_gap_is_closed(incumbent));
    CHECK(!incumbent_is_settled(incumbent));
    incumbent_prove_travel(incumbent, 20);
    CHECK(incumbent_is_settled(incumbent));
}

static void a_bound_waits_until_its_required_sites_are_served(Host *host)
{
    Incumbent *incumbent = dispatch(host, 30);
    incumbent_prove_profit(incumbent, 2, -5);
    CHECK(incumbent->bound == 40);
    CHECK(incumbent_offer(incumbent, &(Solution){(int[]){0, 4, 2, 3, 1}, 5}));
    CHECK(incumbent->bound == -5 && !incumbent->is_infeasible && incumbent_gap(incumbent) == 5);

    /* The cost is 40, and the prize that is left out is less than that collected. */
    CHECK(incumbent_allowed_gap(incumbent, 0.1) == 5 && incumbent_gap_is_closed(incumbent));
    CHECK(!incumbent_would_close_gap(incumbent, -4.99, 0.1));
    CHECK(!incumbent_would_close_gap(incumbent, incumbent->bound, 0));
}

static void a_cost_that_a_huge_prize_rounds_away_is_still_a_gap(Host *host)
{
    Incumbent *incumbent = dispatch(host, 1e20);
    CHECK(incumbent_offer(incumbent, &(Solution){(int[]){0, 2, 4, 3, 1}, 5}));
    CHECK(incumbent_gap(incumbent) >= 50 && !incumbent_gap_is_closed(incumbent));
    incumbent_prove_best(incumbent);
    CHECK(incumbent_gap(incumbent) == 0 && incumbent_is_settled(incumbent));
}

int main(void)
{
    RUN(each_criterion_outweighs_all_later_ones);
    RUN(rounding_decides_last_and_a_huge_prize_hides_no_cost);
    RUN(a_status_needs_proof_of_the_required_sites);
    RUN(a_bound_waits_until_its_required_sites_are_served);
    RUN(a_cost_that_a_huge_prize_rounds_away_is_still_a_gap);
    return test_finish();
}
