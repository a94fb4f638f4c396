// Calls the driver's controls on an idle stand-in for the core, and prints every write.
#include <cstdio>

#include "capflow.h"

static uint32_t read(void *, uint32_t offset)
{
    return offset == CAPFLOW_REG_IDENTITY ? CAPFLOW_IDENTITY : offset == CAPFLOW_REG_FINGERPRINT ? CAPFLOW_FINGERPRINT : 0;
}

static void write(void *, uint32_t offset, uint32_t value) { std::printf("%u=%u ", offset, value); }

int main()
{
    capflow_bus bus = {read, write, nullptr};
    std::printf("%x ", capflow_pair(2, 3));
    return capflow_halt(&bus) || capflow_clear(&bus) || capflow_write_tolerance(&bus, 5)
        || capflow_write_iteration_limit(&bus, 6) || capflow_write_cold(&bus, 1) || capflow_write_budget(&bus, 7);
}
