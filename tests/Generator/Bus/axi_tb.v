// An AXI4-Lite manager that is as awkward as the protocol allows. It checks the protocol's rules and the responses,
// and logs results for AxiLiteTests.cs to replay in the emulator. The core is 2 x 2 and loadable.
`timescale 1ns / 1ps
module axi_tb;
    localparam [6:0] CONTROL = 'h00, STATUS = 'h04, IRQ_ENABLE = 'h08, IRQ_STATUS = 'h0C, LOWER = 'h10, UPPER = 'h18,
        ITERATIONS = 'h20, Z_INDEX = 'h24, Z = 'h28, WRITE_HIGH = 'h30, MATRIX = 'h34, INPUTS = 'h38, UNMAPPED = 'h7C;
    localparam [1:0] OKAY = 0, SLVERR = 2;
    localparam [63:0] ONE = 64'd1 << `P_FRACTION_BITS;

    reg clk = 0, resetn = 0, awvalid = 0, wvalid = 0, bready = 0, arvalid = 0, rready = 0;
    reg [6:0] awaddr, araddr;
    reg [31:0] wdata, value;
    reg [3:0] wstrb, strobes = 4'hF;
    reg [63:0] wide, first, second;
    wire awready, wready, bvalid, arready, rvalid, irq;
    wire [1:0] bresp, rresp;
    wire [31:0] rdata;
    integer seed = `SEED, round;

    capflow_axil dut (
        .aclk(clk), .aresetn(resetn), .irq(irq),
        .s_axi_awvalid(awvalid), .s_axi_awready(awready), .s_axi_awaddr(awaddr), .s_axi_awprot(3'b0),
        .s_axi_wvalid(wvalid), .s_axi_wready(wready), .s_axi_wdata(wdata), .s_axi_wstrb(wstrb),
        .s_axi_bvalid(bvalid), .s_axi_bready(bready), .s_axi_bresp(bresp),
        .s_axi_arvalid(arvalid), .s_axi_arready(arready), .s_axi_araddr(araddr), .s_axi_arprot(3'b0),
        .s_axi_rvalid(rvalid), .s_axi_rready(rready), .s_axi_rdata(rdata), .s_axi_rresp(rresp)
    );

    always #5 clk = !clk;
    initial #300_000 $fatal(1, "the bus hung");

    task automatic require(input condition, input [8*48-1:0] rule);
        if (condition !== 1'b1) $fatal(1, "broken at time %0t: %0s", $time, rule);
    endtask

    // The monitor. Responses are held back at random, and ready may come before valid.
    integer addresses = 0, words = 0, reads = 0;
    reg b_held = 0, r_held = 0, was_reset = 0;
    reg [1:0] last_b;
    reg [33:0] last_r;
    always @(posedge clk) begin
        if (was_reset) require(^{awready, wready, bvalid, bresp, arready, rvalid, rresp, rdata, irq} !== 1'bx, "no X");
        if (b_held) require(bvalid && bresp == last_b, "B holds until it is taken");
        if (r_held) require(rvalid && {rresp, rdata} == last_r, "R holds until it is taken");
        if (resetn && bvalid) require(addresses > 0 && words > 0, "B follows AW and W");
        if (resetn && rvalid) require(reads > 0, "R follows AR");
        addresses <= resetn ? addresses + (awvalid && awready) - (bvalid && bready) : 0;
        words <= resetn ? words + (wvalid && wready) - (bvalid && bready) : 0;
        reads <= resetn ? reads + (arvalid && arready) - (rvalid && rready) : 0;
        {b_held, r_held} <= resetn ? {bvalid && !bready, rvalid && !rready} : 2'b00;
        {last_b, last_r} <= {bresp, rresp, rdata};
        {bready, rready} <= $random(seed);
        if (!resetn) was_reset <= 1;
    end

    task automatic dawdle;
        while ($random(seed) % 2) @(posedge clk);
    endtask

    task send_address(input [6:0] address);
        begin
            dawdle; {awvalid, awaddr} <= {1'b1, address};
            @(posedge clk) while (!awready) @(posedge clk);
            {awvalid, awaddr} <= {1'b0, 7'bx};
        end
    endtask

    task send_data(input [31:0] data);
        begin
            dawdle; {wvalid, wstrb, wdata} <= {1'b1, strobes, data};
            @(posedge clk) while (!wready) @(posedge clk);
            {wvalid, wstrb, wdata} <= {1'b0, 36'bx};
        end
    endtask

    task take_response(input [1:0] response);
        begin
            @(posedge clk) while (!(bvalid && bready)) @(posedge clk);
            require(bresp == response, "the write's response");
        end
    endtask

    task write(input [6:0] address, input [31:0] data, input [1:0] response);
        fork send_address(address); send_data(data); take_response(response); join
    endtask

    task read(input [6:0] address, input [1:0] response);
        begin
            dawdle; {arvalid, araddr} <= {1'b1, address};
            @(posedge clk) while (!arready) @(posedge clk);
            {arvalid, araddr} <= {1'b0, 7'bx};
            @(posedge clk) while (!(rvalid && rready)) @(posedge clk);
            require(rresp == response, "the read's response");
            value = rdata;
        end
    endtask

    task read_wide(input [6:0] address);
        begin read(address, OKAY); wide[31:0] = value; read(address + 4, OKAY); wide[63:32] = value; end
    endtask

    // Both writes are issued without waiting for the first response, and a read runs beside them.
    task write_wide(input [6:0] address, input [63:0] word);
        fork
            begin send_address(WRITE_HIGH); send_address(address); end
            begin send_data(word[63:32]); send_data(word[31:0]); end
            repeat (2) take_response(OKAY);
            begin read(INPUTS, OKAY); require(value == 2, "INPUTS"); end
        join
    endtask

    task idle;
        begin read(STATUS, OKAY); while (value[0]) read(STATUS, OKAY); end
    endtask

    task reset;
        begin resetn <= 0; @(posedge clk) resetn <= 1; idle; $display("reset"); end
    endtask

    task load(input error);
        begin
            first = {$random(seed), $random(seed)} % (ONE / 2);
            second = ONE - {$random(seed), $random(seed)} % (ONE / 4);
            write_wide(MATRIX, first); write_wide(MATRIX, ONE - first);
            write_wide(MATRIX, second); write_wide(MATRIX, ONE - second + error);
            idle;
            require(value[3] == error, "the status tells of a bad row");
            if (!error) $display("load %0d %0d %0d %0d", first, ONE - first, second, ONE - second);
        end
    endtask

    task run;
        begin
            write(CONTROL, 1, OKAY);
            write(CONTROL, 1, SLVERR); write(MATRIX, 0, SLVERR); write(Z, 0, SLVERR); read(Z, SLVERR);
            idle;
            require(value[1], "a run ends with done");
            $write("run %0d", value[2]);
            read(ITERATIONS, OKAY); $write(" %0d", value);
            read_wide(LOWER); $write(" %0d", wide);
            read_wide(UPPER); $write(" %0d", wide);
            write(Z_INDEX, 0, OKAY); read_wide(Z); $write(" %0d", wide);
            write(Z_INDEX, 1, OKAY); read_wide(Z); $display(" %0d", wide);
        end
    endtask

    task refuse;
        begin
            write(CONTROL, 1, OKAY); idle;
            require(value[2:1] == 2'b01, "no matrix: done and not converged");
            read_wide(LOWER); require(wide == 0, "the lower bound holds for any channel");
            read_wide(UPPER); require(wide >= 64'd1 << `BOUND_FRACTION_BITS, "so does the upper");
        end
    endtask

    initial begin
        reset; refuse;
        require(!irq, "the interrupt is masked");
        write(IRQ_ENABLE, 1, OKAY); read(IRQ_STATUS, OKAY); require(value == 1 && irq, "the interrupt is pending");
        write(IRQ_STATUS, 1, OKAY); read(IRQ_STATUS, OKAY); require(value == 0 && !irq, "the interrupt is cleared");

        write(UNMAPPED, 0, SLVERR); read(UNMAPPED, SLVERR); write(STATUS, 0, SLVERR); read(MATRIX, SLVERR);
        write(Z_INDEX, 2, SLVERR);
        write(WRITE_HIGH, 32'h8000_0000, OKAY); write(MATRIX, 0, SLVERR); write(WRITE_HIGH, 0, OKAY);
        strobes = 4'h3; write(CONTROL, 2, SLVERR); strobes = 4'hF;

        for (round = 0; round < 3; round = round + 1) begin
            load(0); run;
            require(irq == (round == 0), "the interrupt follows a run, until reset masks it");
            write_wide(Z, 12345); read_wide(Z); require(wide == 12345, "z reads back at once");
            $display("write 1 12345");
            run;
            load(1); refuse;

            write_wide(MATRIX, 0); reset; refuse;
            load(0); write(CONTROL, 1, OKAY); dawdle;
            if (round == 1) begin write(CONTROL, 2, OKAY); idle; $display("reset"); end
            else begin send_address(CONTROL); reset; end
            run;
        end
        $display("PASS");
        $finish(0);
    end
endmodule
