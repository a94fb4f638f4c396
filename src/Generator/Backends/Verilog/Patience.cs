using Capflow.Generator.Planning;

namespace Capflow.Generator.Verilog;

/// <summary>How many cycles the testbench and the driver wait for a core. The emitted proof checks them.</summary>
internal static class Patience
{
    // Far more than the loader's pipeline has stages.
    private const int Draining = 256;

    /// <summary>
    /// For <c>busy</c> to fall outside a run: reset fills the vectors, a matrix's last word drains, and counts are
    /// cleared or found to be too few.
    /// </summary>
    public static int ForIdle(Plan plan) =>
        plan.Ports.Vectors.Select(pins => pins.Port.Signal.Length).DefaultIfEmpty(0).Max() + Draining
        + (plan.Circuit.Counting is null ? 0 : plan.StartCycles);

    /// <summary>For a busy core to fall idle or end an iteration.</summary>
    public static long ForProgress(Plan plan) => ForIdle(plan) + plan.CyclesFor(1);
}
