local function say(value) io.write(tostring(value), " ") return value end
print(say(false) and say(1))
print(say(1) or say(2))
print(say(nil) or say(false) or say(3) and say(4))
