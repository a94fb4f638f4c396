// Drives the Verilated wrapper of a 3 x 4 loadable core through the emitted C header alone.
#include <cstdio>
#include <cstdlib>

#include "Vcapflow_axil.h"
#include "capflow.h"

static void tick(Vcapflow_axil &top)
{
    top.aclk = 0;
    top.eval();
    top.aclk = 1;
    top.eval();
}

#define REQUIRE(condition) if (!(condition)) std::printf("line %d: %s\n", __LINE__, #condition), std::exit(1)

static bool refusal_expected = false;

// One access at a time, so the subordinate is always ready for it. The driver must never earn an error.
static uint32_t read_register(void *context, uint32_t offset)
{
    auto &top = *static_cast<Vcapflow_axil *>(context);
    top.s_axi_araddr = offset;
    top.s_axi_arvalid = 1;
    do tick(top), top.s_axi_arvalid = 0;
    while (!top.s_axi_rvalid);
    REQUIRE(!top.s_axi_rresp);
    uint32_t value = top.s_axi_rdata;
    tick(top);
    return value;
}

static void write_register(void *context, uint32_t offset, uint32_t value)
{
    auto &top = *static_cast<Vcapflow_axil *>(context);
    top.s_axi_awaddr = offset;
    top.s_axi_wdata = value;
    top.s_axi_awvalid = top.s_axi_wvalid = 1;
    do tick(top), top.s_axi_awvalid = top.s_axi_wvalid = 0;
    while (!top.s_axi_bvalid);
    REQUIRE((top.s_axi_bresp != 0) == refusal_expected);
    tick(top);
}

// Something that is not a working core. Its registers all read alike, but for those that say what it is.
struct Impostor {
    uint32_t identity, fingerprint, others;
    int writes;
};

static void try_impostor(Impostor impostor, int error)
{
    capflow_bus bus = {
        [](void *context, uint32_t offset) {
            auto &it = *static_cast<Impostor *>(context);
            return offset == CAPFLOW_REG_IDENTITY ? it.identity
                : offset == CAPFLOW_REG_FINGERPRINT ? it.fingerprint
                : it.others;
        },
        [](void *context, uint32_t, uint32_t) { static_cast<Impostor *>(context)->writes++; },
        &impostor};
    capflow_result result;
    const uint64_t row[CAPFLOW_OUTPUTS] = {};
    capflow_wait_until_idle(&bus);
    capflow_write_z(&bus, 0, 1);
    REQUIRE(capflow_try_load_row(&bus, row) == error && capflow_try_start(&bus) == error);
    REQUIRE(capflow_finish(&bus, &result) == error && capflow_read_z(&bus, 0) == 0 && impostor.writes == 0);
    REQUIRE(capflow_try_reset(&bus) == error);
}

static void try_mistakes(const capflow_bus *bus)
{
    capflow_result result;
    uint64_t word, row[CAPFLOW_OUTPUTS] = {1ull << CAPFLOW_P_FRACTION_BITS};
    auto load_and_run = [&](uint32_t rows) {
        for (uint32_t i = 0; i < rows; i++) capflow_load_row(bus, row);
        capflow_start(bus);
        return capflow_finish(bus, &result);
    };
    REQUIRE(load_and_run(CAPFLOW_INPUTS - 1) == CAPFLOW_ERROR_MATRIX);
    REQUIRE(load_and_run(1) == 0);
    row[1] = 1;
    REQUIRE(load_and_run(CAPFLOW_INPUTS) == CAPFLOW_ERROR_MATRIX);
    row[1] = 0;
    REQUIRE(load_and_run(CAPFLOW_INPUTS) == 0);

    refusal_expected = true;
    bus->write(bus->context, CAPFLOW_REG_Z_INDEX, CAPFLOW_INPUTS);
    refusal_expected = false;
    REQUIRE(load_and_run(0) == CAPFLOW_ERROR_REFUSED);
    REQUIRE(load_and_run(0) == 0);

    bus->write(bus->context, CAPFLOW_REG_WRITE_HIGH, 1);
    capflow_write_z(bus, 1, 77);
    capflow_write_z(bus, CAPFLOW_INPUTS, 88);
    REQUIRE(capflow_read_z(bus, 1) == 77 && capflow_read_z(bus, CAPFLOW_INPUTS) == 0);
    REQUIRE(capflow_try_write_z(bus, CAPFLOW_INPUTS, 0) == CAPFLOW_ERROR_INDEX);
    REQUIRE(capflow_try_read_z(bus, CAPFLOW_INPUTS, &word) == CAPFLOW_ERROR_INDEX);
    REQUIRE(capflow_try_reset(bus) == 0);

    try_impostor({0, 0, 0, 0}, CAPFLOW_ERROR_NO_CORE);
    try_impostor({~0u, ~0u, ~0u, 0}, CAPFLOW_ERROR_NO_CORE);
    try_impostor({CAPFLOW_IDENTITY, ~CAPFLOW_FINGERPRINT, 0, 0}, CAPFLOW_ERROR_OTHER_CORE);
    try_impostor({CAPFLOW_IDENTITY, CAPFLOW_FINGERPRINT, CAPFLOW_STATUS_BUSY, 0}, CAPFLOW_ERROR_STUCK);
}

int main()
{
    Vcapflow_axil top;
    top.s_axi_wstrb = 0xF;
    top.s_axi_bready = top.s_axi_rready = 1;
    tick(top);
    top.aresetn = 1;

    capflow_bus bus = {read_register, write_register, &top};
    capflow_result result;
    uint64_t words[CAPFLOW_OUTPUTS];
    const uint32_t none[CAPFLOW_OUTPUTS] = {0, 0, 0, 0};
    capflow_reset(&bus);
    if (capflow_finish(&bus, &result) != -1 || capflow_row_from_counts(none, words) != -1) return 2;
    try_mistakes(&bus);

    const uint32_t counts[CAPFLOW_INPUTS][CAPFLOW_OUTPUTS] = {
        {7, 2, 1, 0}, {1, 12, 5, 2}, {0, 700000000, 700000000, 4200000000u}};
    for (auto &row : counts) {
        if (capflow_row_from_counts(row, words) != 0) return 3;
        capflow_load_row(&bus, words);
    }

    capflow_write_z(&bus, 0, 1ull << (CAPFLOW_Z_FRACTION_BITS - 1));
    capflow_start(&bus);
    if (capflow_finish(&bus, &result) != 0 || !result.converged) return 4;

    double bound = 1ull << CAPFLOW_BOUND_FRACTION_BITS, one = 1ull << CAPFLOW_Z_FRACTION_BITS;
    std::printf("%.17g %.17g", result.lower / bound, result.upper / bound);
    for (uint32_t i = 0; i < CAPFLOW_INPUTS; i++) std::printf(" %.17g", capflow_read_z(&bus, i) / one);

    uint64_t shares[CAPFLOW_INPUTS];
    for (uint32_t i = 0; i < CAPFLOW_INPUTS; i++) capflow_write_z(&bus, i, 3 * i * i - i);
    REQUIRE(capflow_read_distribution(&bus, shares) == 0);
    REQUIRE(shares[0] == 0 && shares[1] == uint64_t(one / 6) && shares[1] + shares[2] == one);
    return 0;
}
