# The benchmark's peer: count the Clifford classes of (d, n) in GAP, by orderly generation under
# the affine group, with GRAPE's SmallestImageSet as the test of a least set.
#
# To be fair to GAP, the clock starts after the group and its stabiliser chain exist, nothing is
# stored or merged, and of the points that a set's stabiliser permutes only the least is tried.

LoadPackage("grape");;

AffineGroup := function(d)
    local permutation;
    permutation := map -> PermList(List([0 .. d^2 - 1], function(code)
        local image;
        image := map(QuoInt(code, d), code mod d);
        return (image[1] mod d) * d + (image[2] mod d) + 1;
    end));
    return Group(List([{s, t} -> [-t, s], {s, t} -> [s, t + s], {s, t} -> [s, t + 1]], permutation));
end;;

CountClasses := function(d, n)
    local group, extend, started, count;
    group := AffineGroup(d);
    Size(group);
    extend := function(set)
        local found, point, larger;
        if Length(set) = n then
            return 1;
        fi;
        found := 0;
        for point in Set(Orbits(Stabilizer(group, set, OnSets), [1 .. d^2]), Minimum) do
            if point > set[Length(set)] and point <= d^2 - n + Length(set) + 1 then
                larger := Concatenation(set, [point]);
                if SmallestImageSet(group, larger) = larger then
                    found := found + extend(larger);
                fi;
            fi;
        od;
        return found;
    end;
    started := Runtime();
    count := extend([1]);
    Print(count, " ", Runtime() - started, "\n");
end;;
