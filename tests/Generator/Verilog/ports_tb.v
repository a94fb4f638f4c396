// Uses a core through its ports alone, as a user's design would, so it suits any architecture. It checks the protocol
// itself, and logs what it did and saw for PortBench.cs to replay in the emulator. The defines come from the manifest.
`timescale 1ns / 1ps
module ports_tb;
    localparam N = `INPUTS;

    reg clk = 0, rst = 0, start = 0, z_we = 0;
    reg [`ADDRESS_BITS-1:0] z_addr = 0;
    reg [`Z_BITS-1:0] z_wdata = 0;
    wire busy, done, converged;
    wire [`BOUND_BITS-1:0] lower, upper;
    wire [`COUNT_BITS-1:0] iterations;
    wire [`Z_BITS-1:0] z_data;

`ifdef OUTPUTS
    localparam M = `OUTPUTS, WORDS = N * M;
    localparam [`P_BITS-1:0] ONE = 64'd1 << (`P_BITS - 1);
    reg p_valid = 0;
    reg [`P_BITS-1:0] p_data = 0;
    wire p_ready, p_error;
`endif

    `TOP core (
`ifdef OUTPUTS
        .p_valid(p_valid), .p_ready(p_ready), .p_data(p_data), .p_error(p_error),
`endif
        .clk(clk), .rst(rst), .start(start), .busy(busy), .done(done), .converged(converged),
        .capacity_lower(lower), .capacity_upper(upper), .iterations(iterations),
        .z_addr(z_addr), .z_data(z_data), .z_we(z_we), .z_wdata(z_wdata)
    );

    wire [2*`BOUND_BITS+`COUNT_BITS+2:0] status = {busy, done, converged, lower, upper, iterations};
    reg  [2*`BOUND_BITS+`COUNT_BITS+2:0] held;
    reg was_reset = 0;
    integer seed = 1, cycles, k, moment;

    task require(input condition, input [8*48-1:0] rule);
        if (condition !== 1'b1) $fatal(1, "broken at time %0t: %0s", $time, rule);
    endtask

    task tick;
        begin
            #1 clk = 1;
            #1 clk = 0;
            if (was_reset) require(^status !== 1'bx, "no output is X after reset");
        end
    endtask

    // For one cycle only, which is the least that a user may give.
    task reset;
        begin
            rst = 1;
            tick;
            {rst, start, z_we} = 0;
            was_reset = 1;
            for (cycles = 0; busy !== 1'b0 && cycles < N + 256; cycles = cycles + 1) tick;
            require(!busy && !done && !converged, "reset leaves the core idle");
            $display("reset");
        end
    endtask

    // Addresses beyond z are read too: they may show anything but X.
    task read_z;
        begin
            held = status;
            $write("z");
            for (k = 0; k < 1 << `ADDRESS_BITS; k = k + 1) begin
                z_addr = k;
                repeat (2) tick;
                require(^z_data !== 1'bx, "z_data is not X while idle");
                if (k < N) $write(" %0d", z_data);
            end
            $write("\n");
            require(status === held, "reading z changes nothing");
        end
    endtask

    task write_z(input integer address, input [`Z_BITS-1:0] word);
        begin
            z_we = 1;
            z_addr = address;
            z_wdata = word;
            tick;
            z_we = 0;
            if (address < N) begin
                require(!done && !converged, "a write outdates the result");
                $display("write %0d %0d", address, word);
            end
        end
    endtask

    task launch;
        begin
            start = 1;
            tick;
            start = 0;
        end
    endtask

    task run(input meddle);
        begin
            launch;
            for (cycles = 0; cycles == 0 || !done; cycles = cycles + 1) begin
                require(busy && !done, "a run is busy and not done");
                require(cycles < `MAX_ITERATIONS * `CYCLES, "a run ends");
                if (meddle) begin
                    {start, z_we} = 2'b11;
                    {z_addr, z_wdata} = {$random(seed), $random(seed)};
                end
                tick;
            end
            {start, z_we} = 0;
            require(!busy, "done means idle");
            require(cycles == iterations * `CYCLES, "the manifest's cycle count holds");
            $display("run %0d %0d %0d %0d", iterations, converged, lower, upper);
        end
    endtask

    task rest;
        begin
            held = status;
            repeat (2 * `CYCLES) begin
                tick;
                require(status === held, "an idle core holds its outputs");
            end
            read_z;
        end
    endtask

`ifdef OUTPUTS
    reg [`P_BITS-1:0] matrix [0:WORDS-1];
    reg [`P_BITS-1:0] left;
    integer word;

    // Each entry takes a random share of what its row has left, so many are zero or tiny.
    task invent_matrix;
        for (word = 0; word < WORDS; word = word + 1) begin
            if (word % M == 0) left = ONE;
            matrix[word] = word % M == M - 1 ? left : $random(seed) % 3 == 0 ? 0 : {$random(seed), $random(seed)} % (left + 1);
            left = left - matrix[word];
        end
    endtask

    // With random stalls, during which the data is unknown. start may come with the last word sent.
    task send(input integer from, input integer to, input with_start);
        for (word = from; word < to; word = word + 1) begin
            while ($random(seed) % 3 == 0) tick;
            require(p_ready && !busy, "an idle core takes words");
            {p_valid, p_data, start} = {1'b1, matrix[word], with_start && word == to - 1};
            tick;
            {p_valid, p_data, start} = {1'b0, {`P_BITS{1'bx}}, 1'b0};
            require(!done, "a new matrix outdates the result");
        end
    endtask

    task settle(input error);
        begin
            require(busy && !p_ready, "the last word makes the core busy");
            for (cycles = 0; busy && cycles < 64 + `MAX_ITERATIONS * `CYCLES; cycles = cycles + 1) tick;
            require(!busy && p_error === error, "p_error judges the matrix");
            if (!error) begin
                $write("load");
                for (word = 0; word < WORDS; word = word + 1) $write(" %0d", matrix[word]);
                $write("\n");
            end
        end
    endtask

    task load;
        begin
            invent_matrix; send(0, WORDS, 0); settle(0);
        end
    endtask

    task expect_refusal;
        begin
            require(busy && !done, "a run is busy and not done");
            repeat (4) tick;
            require(done && !converged && !busy, "a run without a good matrix ends unconverged");
            $display("refused %0d %0d", lower, upper);
        end
    endtask

    task refuse;
        begin
            launch; expect_refusal;
        end
    endtask

    task exercise_loading;
        begin
            load; run(0); read_z;

            // A first word that comes with start spoils the matrix; words offered during a run are left on the bus.
            if (WORDS > 1) begin
                send(0, 1, 1); expect_refusal;
                reset; load;
            end
            fork
                run(0);
                begin #3 p_valid = 1; wait (done) p_valid = 0; end
            join
            run(0);

            // A first row one bit short or long; a last row whose words would wrap a narrow sum round to 1.
            invent_matrix; matrix[0] = matrix[0] ^ 1; send(0, WORDS, 0); settle(1); refuse;
            reset; require(p_error, "reset does not mend a matrix"); refuse;
            if (M >= 3) begin
                invent_matrix;
                for (k = 0; k < M; k = k + 1) matrix[WORDS-1-k] = k < 3 ? ONE : 0;
                send(0, WORDS, 0); settle(1); refuse;
            end
            load; run(0); read_z;

            // start in mid-load is refused, and the load goes on.
            if (WORDS > 1) begin
                invent_matrix; send(0, WORDS / 2, 0); refuse;
                send(WORDS / 2, WORDS, 0); settle(0); run(0);
            end

            // start with the last word waits for the matrix.
            invent_matrix; send(0, WORDS, 1); settle(0);
            require(done, "the run followed the load");
            $display("run %0d %0d %0d %0d", iterations, converged, lower, upper);

            // Reset in mid-load, and while the last word drains, leaves no matrix and no count behind.
            for (moment = 1; moment <= 3; moment = moment + 1) begin
                invent_matrix; send(0, moment == 1 ? (WORDS + 1) / 2 : WORDS, 0);
                if (moment == 3) repeat (3) tick;
                reset; refuse;
                load; run(0); read_z;
            end
        end
    endtask
`endif

    initial begin
        reset; read_z;
`ifdef EMPTY
        refuse; load;
`endif
        run(0); rest;

        // Warm starts, the second in the very cycle that done rises.
        run(0); run(0); read_z;

        // start and z_we are ignored while busy.
        reset; run(1); rest;

        // Any words will do for z: random, all zeros, all ones, and a single element.
        for (k = 0; k < N; k = k + 1) write_z(k, {$random(seed), $random(seed)});
        read_z; run(0); read_z;
        for (k = 0; k < N; k = k + 1) write_z(k, 0);
        run(0); read_z;
        for (k = 0; k < N; k = k + 1) write_z(k, {`Z_BITS{1'b1}});
        run(0); read_z;
        write_z(N - 1, 1);
        run(0); read_z;

        // Writes beyond z land nowhere.
        for (k = N; k < 1 << `ADDRESS_BITS; k = k + 1) write_z(k, {`Z_BITS{1'b1}});
        read_z;

        // Reset beats start and z_we, and leaves nothing behind: early, midway, and around the end of an iteration.
        for (moment = 0; moment < 5; moment = moment + 1) begin
            write_z(0, 3);
            launch;
            repeat (moment < 2 ? moment * `CYCLES / 2 : `CYCLES + moment - 4) tick;
            {start, z_we} = 2'b11;
            reset;
            if (moment % 2) rest;
            run(0); read_z;
        end

`ifdef OUTPUTS
        exercise_loading;
`endif
        $display("PASS");
    end
endmodule
