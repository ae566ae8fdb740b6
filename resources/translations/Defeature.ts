<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1">
<context>
    <name>App::Property</name>
    <message>
        <source>The part whose features are studied</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The FEM analyses that hold the loads: one for each load case</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A setup file, to use in place of an analysis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which equations to solve, if the constraints leave a doubt</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Your own simplified shape: what it lacks or adds is a feature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Faces to remove as features, besides those that are found</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Study the fluid in the passages that open on these faces</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Judge by the mean displacement or temperature of these faces</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The direction in which the goal&apos;s displacement is measured</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The error that you accept: 0.05 means 5 %</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The largest element size; 0 is automatic</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The largest feature, as a share of the part&apos;s volume</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sharp solves around each feature; paper is faster but too high</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The marking threshold of the paper criterion, above 0, up to 1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How the paper criterion chooses the features to put back</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Where the solution is extended for a raised feature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Plugged drillings: the faces that they open on, or their walls</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the tolerance, the ranking and the colours refer to</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Several solids are one body, joined wherever they touch</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Judge a nonlinear, transient, buckling or contact analysis by its linear, steady stand-in</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many natural frequencies to find; 0 leaves it to the analysis</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature</name>
    <message>
        <source>Force</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Pressure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Temperature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Heat flux</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Fixed support</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Own weight</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Convection</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Film coefficient</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Ambient</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Body heat</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Power</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Flow inlet</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Speed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Flow outlet</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The kind of support or load to add</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add it to the FEM analysis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>New</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add to faces</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>There is no result yet.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{label} is kept: {reason}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Saved {}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Writing the report</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Simplified part, STEP</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Report, HTML</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Table, CSV</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Solution, VTU</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>kept</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How the {} changes when the feature is put back</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Keep</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tick a feature to have it in the part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Error</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Effect</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Defeature cannot compute without {}. Download and install with this command?</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Install</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Preferences…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The installation failed. The log below says why.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All is installed. Defeature is ready.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Close</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Kept</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Not estimated</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Features</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Error if removed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{} (out of date)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The FEM analysis that holds the supports and loads</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A material of FreeCAD&apos;s library</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Edit…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The direction in which the displacement is measured</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Measured along</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Analysis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Material</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Choose a material. Then click faces in the 3D view, and add a support and a load to them.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The loads are complete. Press Estimate.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A new one</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All, as load cases</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Next: loads</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>1 Part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>2 Loads</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>3 Result</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Details</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The supports and loads are not complete.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&apos;{}&apos; is in the tree.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In FEM, compute its mesh, then run its solver.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open FEM</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>As a share of the part&apos;s volume. Anything larger is the part itself</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Select the faces of a feature that was not found, to add it</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>With your own simplified shape, what it lacks or adds is a feature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>To study the flow through the part, select the faces on which its inlet and outlet open</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The largest element size; 0 is automatic</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sharp solves around each feature. The paper&apos;s is faster, but too high</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Find features</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Show the features and the simplified part. It needs no loads</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Holes, rounds, lettering and other small features are found by themselves. Most parts need none of the settings below.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Largest feature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Extra features</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Simplified shape</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Fluid openings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mesh size (0: auto)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Error figure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The part is gone</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Automatic</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>From a file…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sharp, with bounds</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The paper&apos;s estimator</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Shapes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>First click the faces on &apos;{}&apos; in the 3D view. Hold Ctrl for several.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{} faces</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Use selection</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Clear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>None</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Always keep</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Always remove</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Unpin</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Drop the pins that match nothing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Full part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Simplified</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Solution</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Pin the selected features: always keep, or always remove</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Hand off to FEM</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add the part with the ticked features, and a copy of the analysis on it</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the 3D view shows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>You can go on using FreeCAD meanwhile.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Press Estimate to see how much each feature matters.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Update</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A prediction, for the ticked features.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Solve</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Refine</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>More</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Estimate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Solve the simplified part once, and rank the features</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Adapt</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Put features back until the error is within the tolerance</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>One step</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Put back the features that matter most, solve once, and stop</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Starting</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>hole</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>round</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>chamfer</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>text</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>pocket</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>boss</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>other</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>stiffness</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>deflection</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>heat flow</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>temperature rise</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>flow rate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>pressure drop</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>von Mises stress</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>temperature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>pressure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Largest displacement</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Highest temperature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Highest speed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Out of date: the part has changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Out of date: the loads have changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Out of date: the pins have changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Out of date: the settings have changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>No features were found: the part is as simple as it gets.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Every feature stays in the part, so the result does not change.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Features found: {found}. To be removed: {removed}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>That is within the tolerance.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>That is above the tolerance.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The chosen mean is {goal}, and changes by {change} with all features.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>With all features, the {quantity} changes by {change}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The paper&apos;s estimator is usually 2 to 9 times too high.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Kept: {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Error if removed: {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bounds in the energy norm: {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>With it, the {quantity} changes by {change}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Peak stress: {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The stress peaks in a sharp inner corner, and has no finite value.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bounds, energy norm</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Paper&apos;s estimator</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>True error</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Change in {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Chosen mean</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Peak stress</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Unknowns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>There is no solid and no face. Model or import a part first.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which part? You can also click it in the 3D view first.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The error that you accept. The table shows what it would put back</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tolerance</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Edit study</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>chosen mean displacement</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rise of the chosen mean temperature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Removing this feature changes the {what} by about {error}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Removing {removed} of the {found} features changes the {what} by about {error}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>It had no local solve, so this is the paper&apos;s higher estimate.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Displacement</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Traction</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Flow velocity</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>With</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The features with which it does more, or less, than alone</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Between the local solves</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>On the full part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>No; see the warnings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The features change the {what} by an estimated {error}, or by far more.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>That is not known to be within the tolerance.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>That is alone. Together with {others}, its share is {error}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Checked</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Defeature cannot compute without {}, and pip alone cannot supply that here. A conda environment of its own can. It takes about 2 GB, and becomes the engine&apos;s Python.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Download and create it with this command?</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a terminal outside the {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a terminal</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>FreeCAD finds no conda tool. Install micromamba, or put mamba or conda in its place, and run this command in {}. Then press Check again.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Copy command</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Check again</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Installing. This can take a few minutes.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The environment is not complete. Let the command run to its end, or run it again.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The engine still lacks {}. Run the command again.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For the command line, unset DEFEATURE_PYTHON.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Hand off a copy</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Leave the earlier hand-off as it is, and add another</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Check with CalculiX</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mesh and solve the hand-off with CalculiX, and compare</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Update hand-off</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{what}: {theirs} by CalculiX, {ours} here ({difference}).</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{what}: {theirs} by CalculiX, {ours} here ({difference} of the rise).</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Lowest temperature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The part yields: safety factor {value}{place}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The part may yield: safety factor {range}{place}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Safety factor {value} or less{place}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Safety factor {figure}{place}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{title} {figure}{place}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>, at {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{title} {figure}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>unknown</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>at least {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{lower} to {upper}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Show</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Go to that place in the 3D view</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The full part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reactions</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The mesh</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>at {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>mean over {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mass</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Error in the {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mesh error, energy norm</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Largest cells</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How much its removal changes the {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The full part&apos;s peak von Mises stress at the feature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>SF</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The safety factor against yield at the feature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the errors, the colours and the tolerance refer to</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Select the faces whose mean displacement or temperature counts</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Faces</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Judge by</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The whole solution</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A mean over faces</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>To close a drilling of the passage, select the face that it opens on, or its wall</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Plugs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Also select the other holes of the pattern, or the faces of the same shape</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Selected: {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Select the whole hole</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Select all {} alike</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The axes are the global ones, as in the 3D view</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Into the face</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Out of the face</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>By components</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>These are not flat faces that look one way. Choose an axis, or give components.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>stress field</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>heat flux field</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>flow field</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>peak stress</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>No feature can go.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Its one feature can go.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All {} features can go.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{gone} of {found} features can go.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>About {gone} of {found} features can go.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Removing all {found} features changes the {what} by about {error}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Adapt would put back about {}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>That is the mean over {}, at a sharp corner or a support&apos;s edge.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Safety factor: {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>in the {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>on a cut</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>of the simplified part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Von Mises stress</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{}, not meshed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Deformed × {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Max {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Click to go there</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Stress</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Safety factor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Deflection</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Pressure drop</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Flow rate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{} (not checked)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The stress peaks at {}, which the simplified part lacks.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Keep it</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>That is within the tolerance, but the part yields.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>That is within the tolerance, but the part may yield.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Volume</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Area</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The simplified part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For the full part, with all its features</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>* Mean over {}, at a sharp corner or a support</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For a safety factor, choose a material with a yield strength.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Go to max</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Press Estimate to get the answers, and to see which features matter.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Error in the energy norm, solve by solve</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The {what} then changes by about {error}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Both features can go.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Edges</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add to edges</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Vertices</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add to vertices</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What a click in the 3D view takes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The whole part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Use the stand-in</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bond them</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>X, Y and Z. They follow the selection until you type</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Judge by a linear stand-in</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Contact counts as bonded, a material as elastic, a transient as steady, and buckling by its static preload. Your analysis stays as it is</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Click in the 3D view; Ctrl adds.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For a safety factor, each material needs a yield strength.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The values of &apos;{}&apos; are in the property editor.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Solids</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All others</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Heat</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Flow</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>More supports and loads</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Supports</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Loads</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Along its {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Radial</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tangential</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Axial</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bond the solids wherever they touch</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Otherwise they are joined only where they share a face or are tied, as in FEM</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{} solids</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{} edges</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{} vertices</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>First click the edges on &apos;{}&apos; in the 3D view. Hold Ctrl for several.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>First click the vertices on &apos;{}&apos; in the 3D view. Hold Ctrl for several.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Choose a solid by its name, or click solids in the 3D view</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The clicked solids</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Free</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>These figures are those of a linear stand-in.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{part}, all {count} solids</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Axis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bearing load</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Radial, tangential, axial</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Through</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Cylindrical displacement</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Cylindrical force</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Heat in solids</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Hinge</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Moment</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Its x axis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Its y axis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Displacement along turned axes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>At</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remote force</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Point</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Shift</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Turn</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rigid body</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sliding or symmetry</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Spin</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Normal stiffness</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tangential stiffness</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Spring</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Stress-free temperature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Temperature change</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Lowest frequency {}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Then {}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rigid modes, left out</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{} with all features</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>, mode {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How a frequency changes when the feature is put back, and of which mode</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All frequencies</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Press Estimate for the frequencies on these supports.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Press Estimate for the frequencies of the free part, or add supports.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many natural frequencies to find. Loads are then left out</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Frequencies</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>As the analysis asks</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The mode that the colours, the table and the Solution view show</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Each feature&apos;s largest shift</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>As judged: {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The {what} may then be off by {error}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Error in the frequencies, solve by solve</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Without the unticked features, the {what} may be off by {error}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>CalculiX&apos;s frequencies are within {most} of ours. Its lowest is {lowest}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mode {mode}: {shift}, from stiffness {stiffness} and mass {mass}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>It has a mode of its own, near {}.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>in the frequency of mode {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Lower</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Higher</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Animate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>mode shape</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mode {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>frequencies</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>chosen frequency</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>It has an error of its own once the feature that it is on stays or is back.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>It had no local solve, so this figure is rough.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rough for {} of {}</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>so far, in the energy norm</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>DefeaturePreferences</name>
    <message>
        <source>General</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tolerance of a new study</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The error that you accept</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Largest feature of a new study</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>As a share of the part&apos;s volume. Anything larger counts as the part itself</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Python of the engine</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A Python that has pythonocc-core, gmsh and scikit-fem. Leave it empty to use FreeCAD&apos;s own</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Temperatures in</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>°C, or °F with imperial units</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_Adapt</name>
    <message>
        <source>Adapt</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Put features back until the error is within the tolerance</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_Check</name>
    <message>
        <source>Check with CalculiX</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mesh and solve the hand-off with CalculiX, and compare</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_Estimate</name>
    <message>
        <source>Estimate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Colour each feature by the error that its removal causes</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_ExampleAssembly</name>
    <message>
        <source>Assembly example</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open an aluminium arm on a steel base</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_ExampleBracket</name>
    <message>
        <source>Bracket example</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open a loaded bracket with holes, rounds and letters</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_ExampleDuct</name>
    <message>
        <source>Duct example</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open a slow flow around pins</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_ExampleHeatSink</name>
    <message>
        <source>Heat sink example</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open a part that conducts heat</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_ExampleSensorArm</name>
    <message>
        <source>Sensor arm example</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open a part whose natural frequencies matter</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_Examples</name>
    <message>
        <source>Open example</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open a part that is ready to estimate</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_HandOff</name>
    <message>
        <source>Hand off to FEM</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add the simplified part, and a copy of the analysis on it</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_NewStudy</name>
    <message>
        <source>New study</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Start a study of the selected part&apos;s features</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Defeature_Report</name>
    <message>
        <source>Save report…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save the result as one HTML file, for a design review</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>Workbench</name>
    <message>
        <source>Find which features of a part matter to its simulation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Defeature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Defeature</source>
        <translation type="unfinished"></translation>
    </message>
</context>
</TS>
