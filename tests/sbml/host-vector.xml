<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for the tests. R0 squared is b b (2000 / 1000) sigma / (gamma mu (sigma + mu)) = 4.5. -->
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model id="host_vector" name="People and mosquitoes">
    <listOfFunctionDefinitions>
      <functionDefinition id="bites">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <lambda>
            <bvar><ci>k</ci></bvar><bvar><ci>s</ci></bvar><bvar><ci>i</ci></bvar><bvar><ci>n</ci></bvar>
            <apply><divide/><apply><times/><ci>k</ci><ci>s</ci><ci>i</ci></apply><ci>n</ci></apply>
          </lambda>
        </math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfUnitDefinitions>
      <unitDefinition id="time">
        <listOfUnits><unit kind="second" multiplier="86400"/></listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments><compartment id="town" size="1"/></listOfCompartments>
    <listOfSpecies>
      <species id="Sh" name="Susceptible people" compartment="town" initialAmount="999"/>
      <species id="Ih" name="Infectious people" compartment="town" initialAmount="1"/>
      <species id="Rh" name="Recovered people" compartment="town" initialAmount="0"/>
      <species id="Sv" name="Susceptible mosquitoes" compartment="town" initialAmount="2000"/>
      <species id="Ev" name="Incubating mosquitoes" compartment="town" initialAmount="0"/>
      <species id="Iv" name="Infectious mosquitoes" compartment="town" initialAmount="0"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="b" value="0.3"/>
      <parameter id="sigma" value="0.1"/>
      <parameter id="mu" value="0.1"/>
      <parameter id="births"/>
      <parameter id="N" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="births">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><times/><ci>mu</ci><ci>Sv</ci></apply>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="N">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><plus/><ci>Sh</ci><ci>Ih</ci><ci>Rh</ci></apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="infection">
        <listOfReactants><speciesReference species="Sh"/></listOfReactants>
        <listOfProducts><speciesReference species="Ih"/></listOfProducts>
        <listOfModifiers><modifierSpeciesReference species="Iv"/></listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><ci>bites</ci><ci>b</ci><ci>Sh</ci><ci>Iv</ci><ci>N</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="recovery">
        <listOfReactants><speciesReference species="Ih"/></listOfReactants>
        <listOfProducts><speciesReference species="Rh"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>gamma</ci><ci>Ih</ci></apply>
          </math>
          <listOfParameters><parameter id="gamma" value="0.2"/></listOfParameters>
        </kineticLaw>
      </reaction>
      <reaction id="emergence">
        <listOfProducts><speciesReference species="Sv"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci>births</ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="uptake">
        <listOfReactants><speciesReference species="Sv"/></listOfReactants>
        <listOfProducts><speciesReference species="Ev"/></listOfProducts>
        <listOfModifiers><modifierSpeciesReference species="Ih"/></listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><ci>bites</ci><ci>b</ci><ci>Sv</ci><ci>Ih</ci><ci>N</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="incubation">
        <listOfReactants><speciesReference species="Ev"/></listOfReactants>
        <listOfProducts><speciesReference species="Iv"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>sigma</ci><ci>Ev</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_Sv">
        <listOfReactants><speciesReference species="Sv"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>mu</ci><ci>Sv</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_Ev">
        <listOfReactants><speciesReference species="Ev"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>mu</ci><ci>Ev</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_Iv">
        <listOfReactants><speciesReference species="Iv"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>mu</ci><ci>Iv</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
