package bohm.elliptic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bohm.grid.Block;
import bohm.grid.Box;
import bohm.parallel.PhaseTimer;
import bohm.parallel.World;
import bohm.plasma.CellValues;
import bohm.solver.Cases;
import bohm.solver.Jacobians;
import bohm.solver.TimeStepper;
import org.junit.jupiter.api.Test;

class ScratchTest {
  private final TimeStepper stepper =
      Jacobians.start(World.single(), Cases.box("8").problem(), new PhaseTimer(World.single()));

  @Test
  void nothingAdvancesWhileTheArraysAreOnLoan() {
    CellValues readings = stepper.read();
    assertThatThrownBy(() -> stepper.advance(1)).hasMessageContaining("still on loan");
    assertThatThrownBy(stepper::start).hasMessageContaining("still on loan");
    readings.close();
    assertThat(stepper.advance(1).step()).isEqualTo(1);
  }

  @Test
  void aLoanThatHasEndedGivesNoArray() {
    Scratch.Loan loan = new Scratch(new Block(Box.EMPTY, 1, 0)).lend();
    loan.close();
    assertThatThrownBy(loan::first).hasMessageContaining("has ended");
  }
}
