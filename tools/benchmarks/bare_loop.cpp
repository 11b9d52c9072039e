// A core with nothing around it but a loop that steps its 10 MHz clock: the bench's limit.
// pattern.inc, from verilator.py, sets the inputs and writes the registers.

#include <cstdio>
#include <cstdlib>
#include <initializer_list>

#include "Vcore.h"

void Vcore___024root___eval(Vcore___024root* root);

namespace {

Vcore* core;
bool lit = false;

// Vcore::eval() takes locks and is slower, so the bench does not call it either.
void run(long cycles) {
  while (cycles--) {
    core->clk = 1;
    Vcore___024root___eval(core->rootp);
    core->clk = 0;
    Vcore___024root___eval(core->rootp);
    lit |= core->led_on != 0;
  }
}

void drive(bool scl, bool sda) {
  core->SCL = scl;
  core->SDA = sda;
  run(13);
}

void write(std::initializer_list<int> message) {
  drive(1, 0);
  drive(0, 0);
  for (int byte : message) {
    for (int bit = 7; bit >= -1; bit--) {
      for (bool scl : {0, 1, 0}) drive(scl, bit < 0 || byte >> bit & 1);
    }
  }
  drive(0, 0);
  drive(1, 0);
  drive(1, 1);
}

}  // namespace

int main(int, char** argv) {
  core = new Vcore;
  core->eval();
#include "pattern.inc"
  run(std::atol(argv[1]));
  if (lit) std::puts("lit");
}
