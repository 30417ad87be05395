"""Small simulated logs for the tests of the menu, in both hosts."""

LOG = "Напрацювання, год;Стан\n410;відмова\n780;відмова\n1150;працює\n1600;відмова\n"
DOUBTFUL = "Hours,Status\n410,failed\n780,failed\n1150,replaced\n1600,failed\n"
