"""The exact Riemann problem of a special-relativistic ideal gas (Martí and Müller, J. Fluid Mech. 258, 317)."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq


@dataclass
class State:
    rho: float
    press: float
    vel: float = 0.0


class Wave:
    """A shock or a rarefaction that runs into the state `ahead`: to the left for sign = -1, to the right for +1."""

    def __init__(self, gamma, ahead, sign):
        self.gamma, self.ahead, self.sign = gamma, ahead, sign

    def enthalpy(self, state):
        return 1 + self.gamma / (self.gamma - 1) * state.press / state.rho

    def sound_speed(self, state):
        return np.sqrt(self.gamma * state.press / (state.rho * self.enthalpy(state)))

    def characteristic(self, state):
        return np.tanh(np.arctanh(state.vel) + self.sign * np.arctanh(self.sound_speed(state)))

    def behind(self, press):
        ahead, gamma = self.ahead, self.gamma
        if press > ahead.press:
            # Taub's adiabat, [h²] = (h_a / ρ_a + h_b / ρ_b) [p], is a quadratic in h_b.
            h, jump = self.enthalpy(ahead), press - ahead.press
            b = (gamma - 1) * jump / (gamma * press)
            h_behind = max(np.roots([1 - b, b, -h * h - h * jump / ahead.rho]))
            rho = gamma * press / ((gamma - 1) * (h_behind - 1))
            e, e_behind = ahead.rho * h - ahead.press, rho * h_behind - press
            rapidity = np.arctanh(np.sqrt(jump * (e_behind - e) / ((e + press) * (e_behind + ahead.press))))
        else:
            rho, root = ahead.rho * (press / ahead.press) ** (1 / gamma), np.sqrt(gamma - 1)
            after, before = (np.arctanh(self.sound_speed(state) / root) for state in (State(rho, press), ahead))
            rapidity = 2 / root * (after - before)
        return State(rho, press, np.tanh(np.arctanh(ahead.vel) + self.sign * rapidity))

    def shock_speed(self, behind):
        D, D_behind = (state.rho / np.sqrt(1 - state.vel**2) for state in (self.ahead, behind))
        return (D_behind * behind.vel - D * self.ahead.vel) / (D_behind - D)

    def sample(self, behind, speed):
        if behind.press > self.ahead.press:
            return self.ahead if self.sign * (speed - self.shock_speed(behind)) > 0 else behind
        if self.sign * (speed - self.characteristic(self.ahead)) >= 0:
            return self.ahead
        if self.sign * (speed - self.characteristic(behind)) <= 0:
            return behind
        return self.behind(
            brentq(lambda press: self.characteristic(self.behind(press)) - speed, behind.press, self.ahead.press)
        )


class Solution:
    def __init__(self, gamma, left, right):
        self.left_wave, self.right_wave = Wave(gamma, left, -1), Wave(gamma, right, +1)
        press = brentq(lambda p: self.left_wave.behind(p).vel - self.right_wave.behind(p).vel, 1e-12, 1e5, xtol=1e-14)
        self.left_of_contact, self.right_of_contact = self.left_wave.behind(press), self.right_wave.behind(press)

    def at(self, speed):
        """The state at x / t = speed."""
        if speed < self.left_of_contact.vel:
            return self.left_wave.sample(self.left_of_contact, speed)
        return self.right_wave.sample(self.right_of_contact, speed)

    def profile(self, name, speeds):
        return np.array([getattr(self.at(speed), name) for speed in speeds])
