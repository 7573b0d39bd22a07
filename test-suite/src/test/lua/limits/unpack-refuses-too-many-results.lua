print(pcall(unpack, {}, 1, 1e7))
print(select("#", unpack({}, 1, 7000)), unpack({}, 2, 1))
