print("10" + 1, "3" * "4", "0x10" - 0, " 5 " / 2, "1e2" % 7, "2" ^ "3", -"2")
print(pcall(function() return "1x" + 1 end))
print(pcall(function() return "" + 1 end))
print(pcall(function() return "1\0" + 1 end))
