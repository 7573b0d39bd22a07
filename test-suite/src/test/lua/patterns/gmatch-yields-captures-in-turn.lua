for key, value in ("a=1, b=22"):gmatch("(%a)=(%d+)") do print(key, value) end
for at in ("ab"):gmatch("()") do print(at) end
for field in ("x,,y"):gmatch("[^,]*") do print("[" .. field .. "]") end
for caret in ("a^a"):gmatch("^a") do print(caret) end
