"""Heat balances of Rankine cycles."""
