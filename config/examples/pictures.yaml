# Six small pictures, and a cue too weak for the threshold. With static synapses the picture is
# lost. Depressing ones start at full strength against a lower threshold, and recall it.
#     snakemake pictures one_picture --cores all --configfile config/examples/pictures.yaml
experiments:
  pictures: &pictures
    title: Recalling a picture
    measure: recall
    patterns: config/examples/shapes.txt
    learning: least_squares  # the pictures share too many pixels for the paper's covariance rule
    theta: 0.3               # higher than the default, `midway`, at which both recall this cue
    m0: 0.42
    times: [1, 2, 3, last]
    conditions:
      - {label: static synapses}
      - {label: depressing synapses, gamma: 0.5}

  one_picture: {<<: *pictures, trials: 1}
