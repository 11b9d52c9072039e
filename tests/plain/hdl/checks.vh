// A count of checks, and the verdict that a bench prints as it ends.

integer checks = 0, failures = 0;

task check(input holds, input [8*60-1:0] what);
  begin
    checks = checks + 1;
    if (holds !== 1'b1) begin
      failures = failures + 1;
      if (failures <= 10) $display("at %0.0f ns: %0s", $realtime, what);
    end
  end
endtask

task finish;
  begin
    $display("%0s", checks > 0 && failures == 0 ? "PASS" : "FAIL");
    $finish;
  end
endtask

initial #100_000_000 begin
  check(1'b0, "the bench hangs");
  finish;
end
