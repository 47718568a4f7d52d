/*
 * The effect-aware table and its controller, exported by Pullwise 0.2.0. C99 or C++.
 *
 *     pullwise_t link;
 *     pullwise_start(&link, seed);
 *     once in each slot:
 *         if (pullwise_pulls(&link) && ask_sensor(&reading)) pullwise_update(&link, reading);
 *
 * It sends at most 15 queries in each 60 slots, and allocates nothing.
 *
 * Holding value 0: after a loss, try again in 7 slots, then every 6.
 * Holding value 0.5: after a loss, try again in 8 slots, then every 7.
 * Holding value 1: after a loss, try again in 8 slots, then every 12.
 */
#ifndef PULLWISE_TABLE_H
#define PULLWISE_TABLE_H

#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define PULLWISE_FLASH PROGMEM
#define PULLWISE_READ(to, from) memcpy_P(&(to), &(from), sizeof(to))
#else
#define PULLWISE_FLASH
#define PULLWISE_READ(to, from) ((to) = (from))
#endif

#define PULLWISE_LEVELS 3
#define PULLWISE_MAX_AGE 12
#define PULLWISE_WINDOW_SLOTS 60UL
#define PULLWISE_WINDOW_QUERIES 15UL
#define PULLWISE_DELAY_SLOTS 0UL

/* The last row also serves every greater age. */
#define PULLWISE_ROWS 5

static const double pullwise_chances[] PULLWISE_FLASH = { 0.0, 1.0, 0.3666615787369665 };

/* [age - 1][level], as an index into pullwise_chances: 0 is silent and 1 pulls. */
static const unsigned char pullwise_table[PULLWISE_ROWS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 0, 0, 0 },
    { 0, 0, 1 },
    { 0, 2, 1 },
    { 0, 1, 1 },
    { 1, 1, 1 },
};

/*
 * Decides one slot by the table alone, which counts no queries.
 *   age    1 after a slot in which an update arrived, and one more after any other
 *   level  that of the last update, from 0 to PULLWISE_LEVELS - 1
 *   coin   a fresh random number from [0, 1)
 */
static inline int should_pull(unsigned long age, unsigned level, double coin) {
    unsigned long row = age < 1 ? 0 : age > PULLWISE_ROWS ? PULLWISE_ROWS - 1 : age - 1;
    unsigned column = level < PULLWISE_LEVELS ? level : PULLWISE_LEVELS - 1;
    unsigned char cell;
    double chance;
    PULLWISE_READ(cell, pullwise_table[row][column]);
    PULLWISE_READ(chance, pullwise_chances[cell]);
    return coin < chance;
}

static const uint16_t pullwise_retry[PULLWISE_MAX_AGE][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 8, 8, 8 },
    { 7, 8, 8 },
    { 7, 8, 8 },
    { 7, 7, 10 },
    { 7, 7, 11 },
    { 7, 7, 12 },
    { 6, 7, 12 },
    { 6, 7, 12 },
    { 6, 7, 12 },
    { 6, 7, 12 },
    { 6, 7, 12 },
    { 6, 7, 12 },
};

/* The slots after which to ask again, if a query that left at this age and level gets no answer. */
static inline unsigned long pullwise_retry_slots(unsigned long age, unsigned level) {
    uint16_t slots;
    PULLWISE_READ(slots, pullwise_retry[age < 1 ? 0 : age > PULLWISE_MAX_AGE ? PULLWISE_MAX_AGE - 1 : age - 1][level]);
    return slots;
}

/* The readings that part the levels, in the sensor's own units. */
static const double pullwise_edges[PULLWISE_LEVELS - 1] PULLWISE_FLASH = { 10.0, 20.0 };

/* A reading on an edge belongs to the level above it. */
static inline unsigned pullwise_level(double reading) {
    unsigned level = 0;
    for (; level < PULLWISE_LEVELS - 1; level++) {
        double edge;
        PULLWISE_READ(edge, pullwise_edges[level]);
        if (!(reading >= edge)) break;
    }
    return level;
}

typedef struct {
    uint32_t random;
    uint32_t slots_left;
    uint32_t queries_left;
    uint32_t age;
    uint32_t since_query;
    uint8_t unanswered;
    uint8_t level;
    uint8_t rung;
} pullwise_t;

static inline void pullwise_start(pullwise_t *link, uint32_t seed) {
    link->random = seed;
    link->slots_left = link->queries_left = link->age = link->since_query = 0;
    link->unanswered = link->level = link->rung = 0;
}

/* Each rung is a way to spend, from the thriftiest up. Each state holds the first rung at which it pulls. */
#define PULLWISE_RUNGS 24

static const float pullwise_rates[PULLWISE_RUNGS] PULLWISE_FLASH = { 0.083333336f, 0.08768622f, 0.09288121f, 0.09758931f, 0.103477515f, 0.1103313f, 0.15733236f, 0.1708035f, 0.1802439f, 0.20699193f, 0.22194992f, 0.23401742f, 0.26085058f, 0.28878716f, 0.330339f, 0.4210678f, 0.46779165f, 0.5014003f, 0.6119462f, 0.66878694f, 0.7147501f, 0.8575547f, 0.90634155f, 1.0f };

/* From each level, a rung sends so many queries beyond its rate, half of them within so many slots. */
static const float pullwise_extra[PULLWISE_RUNGS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 0.0f, 0.0f, 0.0f },
    { 0.1534119f, -0.0673377f, -0.0673377f },
    { 0.3508663f, -0.13333881f, -0.13333881f },
    { 0.29840162f, -0.009333969f, -0.21695054f },
    { 0.25688282f, 0.14785789f, -0.3084195f },
    { 0.3470728f, 0.21861508f, -0.4017351f },
    { -0.19744143f, -0.36596653f, 0.74011666f },
    { -0.13392915f, -0.34877083f, 0.5923565f },
    { -0.2507217f, -0.17542082f, 0.4888074f },
    { -0.46875203f, -0.356331f, 1.0152434f },
    { -0.59718966f, -0.12823884f, 0.8732389f },
    { -0.43003035f, -0.24128804f, 0.745532f },
    { -0.66951454f, 0.081764564f, 0.7173037f },
    { -0.47775936f, -0.08100375f, 0.6301171f },
    { -0.8114472f, 0.48941892f, 0.47006038f },
    { -1.4933118f, -0.069548294f, 2.0185544f },
    { -1.1866138f, -0.34118813f, 1.7934053f },
    { -1.2449547f, -0.3497472f, 1.8988453f },
    { -2.0361035f, 1.1864369f, 1.2870768f },
    { -1.4978569f, 0.79625136f, 0.86391956f },
    { -1.5734762f, 0.83737373f, 0.91423994f },
    { -0.08810574f, 0.044270307f, 0.044270307f },
    { -0.08333615f, -0.2492516f, 0.3359122f },
    { 0.0f, 0.0f, 0.0f },
};
static const float pullwise_halfway[PULLWISE_RUNGS][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 0.0f, 0.0f, 0.0f },
    { 15.469667f, 15.469667f, 15.469667f },
    { 13.965286f, 13.965286f, 13.965286f },
    { 13.881228f, 4.2266955f, 15.21822f },
    { 14.397233f, 17.084259f, 15.310599f },
    { 13.857674f, 16.703829f, 14.880201f },
    { 8.9927845f, 10.791224f, 10.114462f },
    { 8.415552f, 10.588114f, 9.921726f },
    { 9.888501f, 9.498962f, 9.725076f },
    { 9.358446f, 8.815765f, 9.119153f },
    { 9.690634f, 6.7681704f, 9.061043f },
    { 9.08951f, 8.422215f, 8.843229f },
    { 9.029948f, 17.61944f, 8.538369f },
    { 8.235748f, 6.267145f, 7.8955274f },
    { 8.150145f, 8.108732f, 8.193462f },
    { 7.8475137f, 2.2899003f, 7.188199f },
    { 7.192424f, 5.6531386f, 6.804438f },
    { 6.9894137f, 5.354115f, 6.5789857f },
    { 7.053493f, 7.1157317f, 6.9967427f },
    { 6.6280236f, 6.656868f, 6.601589f },
    { 6.5048847f, 6.5289226f, 6.4830084f },
    { 6.055985f, 6.055985f, 6.055985f },
    { 5.924745f, 6.0094376f, 5.9880767f },
    { 0.0f, 0.0f, 0.0f },
};

/* [step of age][level], while no query is unanswered. */
static const uint8_t pullwise_first[][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 21, 18, 15 },
    { 19, 14, 9 },
    { 16, 12, 6 },
    { 13, 10, 6 },
    { 11, 8, 7 },
    { 7, 7, 7 },
    { 5, 5, 7 },
    { 2, 4, 7 },
    { 2, 4, 7 },
    { 1, 3, 7 },
    { 1, 3, 7 },
    { 1, 3, 7 },
};

/* [step of the age at which the last query left * 11 + step of the wait][level], while one is. */
static const uint8_t pullwise_again[][PULLWISE_LEVELS] PULLWISE_FLASH = {
    { 23, 23, 22 },
    { 22, 21, 20 },
    { 20, 20, 17 },
    { 19, 17, 17 },
    { 17, 16, 16 },
    { 14, 14, 14 },
    { 13, 13, 13 },
    { 9, 10, 12 },
    { 4, 8, 11 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 23, 23, 22 },
    { 21, 21, 20 },
    { 20, 20, 17 },
    { 17, 17, 17 },
    { 16, 16, 16 },
    { 14, 14, 14 },
    { 12, 13, 13 },
    { 7, 10, 12 },
    { 3, 8, 12 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 23, 23, 22 },
    { 21, 21, 20 },
    { 20, 19, 17 },
    { 17, 17, 17 },
    { 16, 16, 16 },
    { 13, 14, 14 },
    { 12, 13, 13 },
    { 7, 10, 12 },
    { 2, 8, 12 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 23, 23, 22 },
    { 21, 20, 20 },
    { 20, 19, 17 },
    { 17, 17, 17 },
    { 16, 16, 16 },
    { 13, 14, 14 },
    { 11, 12, 13 },
    { 5, 10, 13 },
    { 2, 8, 12 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 23, 23, 22 },
    { 21, 20, 20 },
    { 19, 19, 17 },
    { 17, 17, 17 },
    { 14, 16, 16 },
    { 13, 13, 14 },
    { 10, 12, 13 },
    { 5, 10, 13 },
    { 2, 8, 12 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 23, 23, 22 },
    { 20, 20, 20 },
    { 18, 19, 18 },
    { 17, 17, 17 },
    { 14, 16, 16 },
    { 12, 13, 14 },
    { 10, 12, 14 },
    { 5, 10, 13 },
    { 2, 8, 13 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 23, 23, 22 },
    { 20, 20, 20 },
    { 17, 18, 18 },
    { 16, 17, 17 },
    { 14, 16, 16 },
    { 12, 13, 14 },
    { 9, 12, 14 },
    { 4, 10, 13 },
    { 2, 8, 13 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 23, 23, 23 },
    { 20, 20, 20 },
    { 17, 17, 19 },
    { 16, 17, 17 },
    { 14, 16, 16 },
    { 12, 13, 16 },
    { 9, 12, 14 },
    { 4, 10, 13 },
    { 2, 8, 13 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 22, 23, 23 },
    { 20, 20, 20 },
    { 17, 17, 19 },
    { 16, 17, 17 },
    { 13, 16, 16 },
    { 12, 13, 16 },
    { 9, 12, 14 },
    { 4, 10, 13 },
    { 1, 8, 13 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 22, 23, 23 },
    { 20, 20, 21 },
    { 17, 17, 20 },
    { 16, 17, 17 },
    { 13, 16, 17 },
    { 11, 13, 16 },
    { 9, 12, 14 },
    { 3, 10, 13 },
    { 1, 8, 13 },
    { 0, 0, 0 },
    { 0, 0, 0 },
    { 22, 23, 23 },
    { 20, 20, 21 },
    { 17, 17, 20 },
    { 16, 17, 17 },
    { 13, 16, 17 },
    { 11, 13, 16 },
    { 9, 12, 14 },
    { 3, 10, 13 },
    { 1, 8, 13 },
    { 0, 0, 0 },
    { 0, 0, 0 },
};

/* Exact for few slots, and then 2^bits steps to each doubling. */
static inline unsigned pullwise_step(uint32_t slots, unsigned bits) {
    unsigned shift = 0;
    while (slots >> shift >= 2u << bits) shift++;
    return (shift << bits) + (unsigned) (slots >> shift) - 1;
}

static inline float pullwise_expected_rate(const pullwise_t *link, int rung) {
    float rate, extra, halfway;
    PULLWISE_READ(rate, pullwise_rates[rung]);
    PULLWISE_READ(extra, pullwise_extra[rung][link->level]);
    PULLWISE_READ(halfway, pullwise_halfway[rung][link->level]);
    return rate + extra / ((float) link->slots_left + halfway);
}

/* Takes the rung that is expected to use up the queries left in the slots left. */
static inline void pullwise_pace(pullwise_t *link) {
    float affordable = (float) link->queries_left / (float) link->slots_left;
    int rung = link->rung;
    if (affordable > 1.0f) affordable = 1.0f;
    while (rung + 1 < PULLWISE_RUNGS
           && (affordable >= 1 || 2 * affordable > pullwise_expected_rate(link, rung) + pullwise_expected_rate(link, rung + 1))) rung++;
    while (rung > 0 && affordable < 1
           && 2 * affordable <= pullwise_expected_rate(link, rung - 1) + pullwise_expected_rate(link, rung)) rung--;
    link->rung = (uint8_t) rung;
}

static inline int pullwise_wants(pullwise_t *link) {
    uint8_t from;
    pullwise_pace(link);
    if (link->unanswered) {
        uint32_t wait = link->since_query;
        unsigned row;
        if (wait < 1) return 0;
        if (wait >= PULLWISE_MAX_AGE) return 1;
        row = pullwise_step(link->age > wait + 1 ? link->age - wait - 1 + 1 : 1, 2);
        if (row >= 11) row = 11 - 1;
        PULLWISE_READ(from, pullwise_again[row * 11 + pullwise_step(wait - 1 + 1, 2)][link->level]);
        return link->rung >= from;
    }
    if (link->age >= PULLWISE_MAX_AGE) return 1;
    PULLWISE_READ(from, pullwise_first[pullwise_step(link->age, 5)][link->level]);
    return link->rung >= from;
}

/* Call it once in each slot. If it says to pull, the query counts, answered or not. */
static inline int pullwise_pulls(pullwise_t *link) {
    int pulls;
    if (link->slots_left == 0) {
        link->slots_left = PULLWISE_WINDOW_SLOTS;
        link->queries_left = PULLWISE_WINDOW_QUERIES;
    }
    if (link->age < 0x7fffffffUL) link->age++;
    if (link->since_query < 0x7fffffffUL) link->since_query++;
    pulls = link->queries_left > 0 && pullwise_wants(link);
    link->slots_left--;
    if (pulls) {
        link->queries_left--;
        link->since_query = 0;
        link->unanswered = 1;
    }
    return pulls;
}

/* Call it when an answer arrives, which is taken to be PULLWISE_DELAY_SLOTS after its query left. */
static inline void pullwise_update(pullwise_t *link, double reading) {
    link->level = (uint8_t) pullwise_level(reading);
    link->age = PULLWISE_DELAY_SLOTS;
    link->unanswered = link->since_query + 1 <= PULLWISE_DELAY_SLOTS;
}

#endif
